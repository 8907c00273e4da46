SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

CREATE TYPE public.river_job_state AS ENUM (
    'available',
    'cancelled',
    'completed',
    'discarded',
    'pending',
    'retryable',
    'running',
    'scheduled'
);


CREATE FUNCTION public.forget_insight() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    DELETE FROM insight_counts WHERE menu = OLD.name;
    DELETE FROM insight_sketches WHERE menu = OLD.name;
    DELETE FROM responses WHERE menu = OLD.name;
    RETURN NULL;
END $$;


CREATE FUNCTION public.river_job_state_in_bitmask(bitmask bit, state public.river_job_state) RETURNS boolean
    LANGUAGE sql IMMUTABLE
    AS $$
    SELECT CASE state
        WHEN 'available' THEN get_bit(bitmask, 7)
        WHEN 'cancelled' THEN get_bit(bitmask, 6)
        WHEN 'completed' THEN get_bit(bitmask, 5)
        WHEN 'discarded' THEN get_bit(bitmask, 4)
        WHEN 'pending'   THEN get_bit(bitmask, 3)
        WHEN 'retryable' THEN get_bit(bitmask, 2)
        WHEN 'running'   THEN get_bit(bitmask, 1)
        WHEN 'scheduled' THEN get_bit(bitmask, 0)
        ELSE 0
    END = 1;
$$;


SET default_tablespace = '';

SET default_table_access_method = heap;

CREATE TABLE public.accounts (
    name text NOT NULL,
    protocol text NOT NULL,
    dialect text NOT NULL,
    address text NOT NULL,
    login text NOT NULL,
    sealed_password bytea NOT NULL,
    disabled boolean NOT NULL,
    settings jsonb NOT NULL
);


CREATE TABLE public.api_tokens (
    name text NOT NULL,
    token_hash bytea NOT NULL,
    role text NOT NULL,
    created_by text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    used_at timestamp with time zone,
    CONSTRAINT api_tokens_role_check CHECK ((role = ANY (ARRAY['admin'::text, 'marketer'::text, 'operator'::text, 'finance'::text])))
);


CREATE TABLE public.audit_log (
    id bigint NOT NULL,
    "time" timestamp with time zone DEFAULT now() NOT NULL,
    actor text NOT NULL,
    action text NOT NULL,
    kind text NOT NULL,
    subject text NOT NULL,
    before json,
    after json
);


ALTER TABLE public.audit_log ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.audit_log_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


CREATE TABLE public.campaign_files (
    campaign_id bigint NOT NULL,
    part integer NOT NULL,
    content bytea NOT NULL
);


CREATE TABLE public.campaign_rejects (
    campaign_id bigint NOT NULL,
    line integer NOT NULL,
    value text NOT NULL,
    reason text NOT NULL
);


CREATE TABLE public.campaigns (
    id bigint NOT NULL,
    name text NOT NULL,
    account text NOT NULL,
    state text NOT NULL,
    message jsonb NOT NULL,
    schedule jsonb NOT NULL,
    list jsonb NOT NULL,
    uploaded_by text NOT NULL,
    next_at timestamp with time zone DEFAULT now() NOT NULL,
    changed_at timestamp with time zone DEFAULT now() NOT NULL,
    CONSTRAINT campaigns_state_check CHECK ((state = ANY (ARRAY['loading'::text, 'draft'::text, 'running'::text, 'paused'::text, 'cancelled'::text, 'finished'::text])))
);


ALTER TABLE public.campaigns ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.campaigns_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


CREATE TABLE public.charges (
    "time" timestamp with time zone NOT NULL,
    id uuid NOT NULL,
    session_id uuid NOT NULL,
    msisdn text NOT NULL,
    account text NOT NULL,
    code text NOT NULL,
    menu text NOT NULL,
    rule text NOT NULL,
    amount bigint NOT NULL,
    decimals smallint NOT NULL,
    currency text NOT NULL,
    type text NOT NULL,
    location text NOT NULL,
    source text NOT NULL,
    status text NOT NULL,
    gateway_code bigint NOT NULL,
    detail text NOT NULL,
    delivery text NOT NULL,
    revision integer NOT NULL,
    entry text DEFAULT 'charge'::text NOT NULL,
    corrects uuid,
    author text DEFAULT ''::text NOT NULL,
    payer uuid,
    settled text DEFAULT ''::text NOT NULL,
    remedy text DEFAULT ''::text NOT NULL,
    unfinished boolean GENERATED ALWAYS AS (((entry = 'charge'::text) AND (status <> 'refused'::text) AND (delivery <> 'delivered'::text) AND (settled <> 'refused'::text) AND (remedy = ''::text))) STORED NOT NULL,
    CONSTRAINT charges_delivery_check CHECK ((delivery = ANY (ARRAY['none'::text, 'delivered'::text, 'failed'::text, 'interrupted'::text]))),
    CONSTRAINT charges_status_check CHECK ((status = ANY (ARRAY['pending'::text, 'confirmed'::text, 'refused'::text, 'unknown'::text, 'recorded'::text])))
)
PARTITION BY RANGE ("time");


CREATE TABLE public.charges_2026_12 (
    "time" timestamp with time zone NOT NULL,
    id uuid NOT NULL,
    session_id uuid NOT NULL,
    msisdn text NOT NULL,
    account text NOT NULL,
    code text NOT NULL,
    menu text NOT NULL,
    rule text NOT NULL,
    amount bigint NOT NULL,
    decimals smallint NOT NULL,
    currency text NOT NULL,
    type text NOT NULL,
    location text NOT NULL,
    source text NOT NULL,
    status text NOT NULL,
    gateway_code bigint NOT NULL,
    detail text NOT NULL,
    delivery text NOT NULL,
    revision integer NOT NULL,
    entry text DEFAULT 'charge'::text NOT NULL,
    corrects uuid,
    author text DEFAULT ''::text NOT NULL,
    payer uuid,
    settled text DEFAULT ''::text NOT NULL,
    remedy text DEFAULT ''::text NOT NULL,
    unfinished boolean GENERATED ALWAYS AS (((entry = 'charge'::text) AND (status <> 'refused'::text) AND (delivery <> 'delivered'::text) AND (settled <> 'refused'::text) AND (remedy = ''::text))) STORED NOT NULL,
    CONSTRAINT charges_delivery_check CHECK ((delivery = ANY (ARRAY['none'::text, 'delivered'::text, 'failed'::text, 'interrupted'::text]))),
    CONSTRAINT charges_status_check CHECK ((status = ANY (ARRAY['pending'::text, 'confirmed'::text, 'refused'::text, 'unknown'::text, 'recorded'::text])))
)
WITH (fillfactor='50');


CREATE TABLE public.closed_periods (
    name text NOT NULL,
    since timestamp with time zone NOT NULL,
    until timestamp with time zone NOT NULL,
    zone text NOT NULL,
    closed_at timestamp with time zone DEFAULT now() NOT NULL,
    closed_by text NOT NULL,
    checksum text DEFAULT ''::text NOT NULL
);


CREATE TABLE public.codes (
    code text NOT NULL,
    access jsonb DEFAULT '{}'::jsonb NOT NULL
);


CREATE TABLE public.goose_db_version (
    id integer NOT NULL,
    version_id bigint NOT NULL,
    is_applied boolean NOT NULL,
    tstamp timestamp without time zone DEFAULT now() NOT NULL
);


ALTER TABLE public.goose_db_version ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.goose_db_version_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


CREATE TABLE public.insight_batches (
    id uuid NOT NULL,
    added_at timestamp with time zone DEFAULT now() NOT NULL
);


CREATE TABLE public.insight_counts (
    menu text NOT NULL COLLATE pg_catalog."C",
    kind text NOT NULL COLLATE pg_catalog."C",
    day date NOT NULL,
    version integer NOT NULL,
    step text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL COLLATE pg_catalog."C",
    detail text NOT NULL COLLATE pg_catalog."C",
    count bigint NOT NULL
)
WITH (fillfactor='70');


CREATE TABLE public.insight_sketches (
    menu text NOT NULL COLLATE pg_catalog."C",
    step text NOT NULL COLLATE pg_catalog."C",
    day date NOT NULL,
    version integer NOT NULL,
    arm text NOT NULL COLLATE pg_catalog."C",
    registers bytea NOT NULL
);


CREATE TABLE public.installation (
    only_row boolean DEFAULT true NOT NULL,
    settings jsonb NOT NULL,
    CONSTRAINT installation_only_row_check CHECK (only_row)
);


CREATE TABLE public.menu_drafts (
    menu text NOT NULL,
    title text NOT NULL,
    document json NOT NULL,
    base integer NOT NULL,
    saved_by text NOT NULL,
    saved_at timestamp with time zone DEFAULT now() NOT NULL
);


CREATE TABLE public.menu_schedules (
    menu text NOT NULL,
    document json NOT NULL,
    note text NOT NULL,
    replaces integer NOT NULL,
    scheduled_by text NOT NULL,
    due_at timestamp with time zone NOT NULL,
    failure text DEFAULT ''::text NOT NULL
);


CREATE TABLE public.menu_testers (
    menu text NOT NULL,
    msisdn text NOT NULL,
    name text NOT NULL
);


CREATE TABLE public.menu_versions (
    menu text NOT NULL,
    version integer NOT NULL,
    title text NOT NULL,
    document json NOT NULL,
    note text NOT NULL,
    published_by text NOT NULL,
    published_at timestamp with time zone DEFAULT now() NOT NULL
);


CREATE TABLE public.menus (
    name text NOT NULL,
    live_version integer,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    revision bigint DEFAULT 0 NOT NULL
);


CREATE UNLOGGED TABLE public.nodes (
    id integer NOT NULL,
    seen_at timestamp with time zone NOT NULL,
    report json NOT NULL
);


CREATE TABLE public.password_links (
    user_id bigint NOT NULL,
    token_hash bytea NOT NULL,
    expires_at timestamp with time zone NOT NULL
);


CREATE TABLE public.pushes (
    id uuid NOT NULL,
    campaign_id bigint,
    line integer DEFAULT 0 NOT NULL,
    account text DEFAULT ''::text NOT NULL,
    message jsonb,
    idempotency_key text,
    msisdn text NOT NULL COLLATE pg_catalog."C",
    variables jsonb NOT NULL,
    status text DEFAULT 'queued'::text NOT NULL,
    detail text DEFAULT ''::text NOT NULL,
    attempts integer DEFAULT 0 NOT NULL,
    due_at timestamp with time zone DEFAULT now() NOT NULL,
    changed_at timestamp with time zone DEFAULT now() NOT NULL,
    CONSTRAINT pushes_status_check CHECK ((status = ANY (ARRAY['queued'::text, 'sent'::text, 'delivered'::text, 'failed'::text])))
);


CREATE TABLE public.responses (
    started_at timestamp with time zone NOT NULL,
    session uuid NOT NULL,
    version integer NOT NULL,
    menu text NOT NULL COLLATE pg_catalog."C",
    msisdn text NOT NULL COLLATE pg_catalog."C",
    language text NOT NULL COLLATE pg_catalog."C",
    answers json NOT NULL
)
PARTITION BY RANGE (started_at);


CREATE TABLE public.responses_2026_12_21 (
    started_at timestamp with time zone NOT NULL,
    session uuid NOT NULL,
    version integer NOT NULL,
    menu text NOT NULL COLLATE pg_catalog."C",
    msisdn text NOT NULL COLLATE pg_catalog."C",
    language text NOT NULL COLLATE pg_catalog."C",
    answers json NOT NULL
)
WITH (fillfactor='100');


CREATE TABLE public.river_job (
    id bigint NOT NULL,
    state public.river_job_state DEFAULT 'available'::public.river_job_state NOT NULL,
    attempt smallint DEFAULT 0 NOT NULL,
    max_attempts smallint DEFAULT 25 NOT NULL,
    attempted_at timestamp with time zone,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    finalized_at timestamp with time zone,
    scheduled_at timestamp with time zone DEFAULT now() NOT NULL,
    priority smallint DEFAULT 1 NOT NULL,
    args jsonb NOT NULL,
    attempted_by text[],
    errors jsonb[],
    kind text NOT NULL,
    metadata jsonb DEFAULT '{}'::jsonb NOT NULL,
    queue text DEFAULT 'default'::text NOT NULL,
    tags character varying(255)[] DEFAULT '{}'::character varying[] NOT NULL,
    unique_key bytea,
    unique_states bit(8),
    CONSTRAINT finalized_or_finalized_at_null CHECK ((((finalized_at IS NULL) AND (state <> ALL (ARRAY['cancelled'::public.river_job_state, 'completed'::public.river_job_state, 'discarded'::public.river_job_state]))) OR ((finalized_at IS NOT NULL) AND (state = ANY (ARRAY['cancelled'::public.river_job_state, 'completed'::public.river_job_state, 'discarded'::public.river_job_state]))))),
    CONSTRAINT kind_length CHECK (((char_length(kind) > 0) AND (char_length(kind) < 128))),
    CONSTRAINT max_attempts_is_positive CHECK ((max_attempts > 0)),
    CONSTRAINT priority_in_range CHECK (((priority >= 1) AND (priority <= 4))),
    CONSTRAINT queue_length CHECK (((char_length(queue) > 0) AND (char_length(queue) < 128)))
);


CREATE SEQUENCE public.river_job_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.river_job_id_seq OWNED BY public.river_job.id;


CREATE UNLOGGED TABLE public.river_leader (
    elected_at timestamp with time zone NOT NULL,
    expires_at timestamp with time zone NOT NULL,
    leader_id text NOT NULL,
    name text DEFAULT 'default'::text NOT NULL,
    CONSTRAINT leader_id_length CHECK (((char_length(leader_id) > 0) AND (char_length(leader_id) < 128))),
    CONSTRAINT name_length CHECK ((name = 'default'::text))
);


CREATE TABLE public.river_migration (
    line text NOT NULL,
    version bigint NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    CONSTRAINT line_length CHECK (((char_length(line) > 0) AND (char_length(line) < 128))),
    CONSTRAINT version_gte_1 CHECK ((version >= 1))
);


CREATE TABLE public.river_notification (
    id bigint NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    payload text NOT NULL,
    topic text NOT NULL,
    CONSTRAINT topic_length CHECK (((length(topic) > 0) AND (length(topic) < 128)))
);


CREATE SEQUENCE public.river_notification_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.river_notification_id_seq OWNED BY public.river_notification.id;


CREATE TABLE public.river_queue (
    name text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    metadata jsonb DEFAULT '{}'::jsonb NOT NULL,
    paused_at timestamp with time zone,
    updated_at timestamp with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL
);


CREATE TABLE public.routes (
    code text NOT NULL,
    "position" integer NOT NULL,
    conditions jsonb NOT NULL,
    menu text NOT NULL
);


CREATE TABLE public.rules (
    name text NOT NULL,
    spec jsonb NOT NULL
);


CREATE TABLE public.services (
    name text NOT NULL,
    url text NOT NULL,
    timeout_ms integer NOT NULL,
    max_concurrent integer NOT NULL,
    sealed_headers bytea
);


CREATE TABLE public.sessions (
    started_at timestamp with time zone NOT NULL,
    id uuid NOT NULL,
    duration_ms integer NOT NULL,
    version integer NOT NULL,
    screens integer NOT NULL,
    pushed boolean NOT NULL,
    test boolean NOT NULL,
    account text NOT NULL,
    msisdn text NOT NULL COLLATE pg_catalog."C",
    code text NOT NULL,
    dial text NOT NULL,
    menu text NOT NULL,
    language text NOT NULL,
    outcome text NOT NULL,
    detail text NOT NULL,
    transcript text NOT NULL
)
PARTITION BY RANGE (started_at);


CREATE TABLE public.sessions_2026_12_21 (
    started_at timestamp with time zone NOT NULL,
    id uuid NOT NULL,
    duration_ms integer NOT NULL,
    version integer NOT NULL,
    screens integer NOT NULL,
    pushed boolean NOT NULL,
    test boolean NOT NULL,
    account text NOT NULL,
    msisdn text NOT NULL COLLATE pg_catalog."C",
    code text NOT NULL,
    dial text NOT NULL,
    menu text NOT NULL,
    language text NOT NULL,
    outcome text NOT NULL,
    detail text NOT NULL,
    transcript text NOT NULL
)
WITH (fillfactor='100');


CREATE TABLE public.setup_links (
    token_hash bytea NOT NULL,
    expires_at timestamp with time zone NOT NULL
);


CREATE TABLE public.sign_ins (
    token_hash bytea NOT NULL,
    user_id bigint NOT NULL,
    expires_at timestamp with time zone NOT NULL,
    needs_code boolean NOT NULL
);


CREATE TABLE public.statements (
    id bigint NOT NULL,
    name text NOT NULL,
    uploaded_at timestamp with time zone DEFAULT now() NOT NULL,
    uploaded_by text NOT NULL,
    header text NOT NULL,
    mapping jsonb NOT NULL,
    content bytea NOT NULL
);


ALTER TABLE public.statements ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.statements_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


CREATE TABLE public.subscriber_notes (
    msisdn text NOT NULL COLLATE pg_catalog."C",
    menu text NOT NULL,
    kind text NOT NULL,
    name text NOT NULL,
    value bytea NOT NULL,
    saved_at timestamp with time zone DEFAULT now() NOT NULL,
    expires_at timestamp with time zone,
    CONSTRAINT subscriber_notes_kind_check CHECK ((kind = ANY (ARRAY['language'::text, 'value'::text, 'resume'::text, 'opt-out'::text])))
);


CREATE TABLE public.users (
    id bigint NOT NULL,
    email text NOT NULL,
    role text NOT NULL,
    password_hash text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    disabled boolean DEFAULT false NOT NULL,
    signed_in_at timestamp with time zone,
    sealed_totp bytea,
    two_step boolean DEFAULT false NOT NULL,
    totp_step bigint DEFAULT 0 NOT NULL,
    CONSTRAINT users_email_check CHECK ((email = lower(email))),
    CONSTRAINT users_role_check CHECK ((role = ANY (ARRAY['admin'::text, 'marketer'::text, 'operator'::text, 'finance'::text])))
);


ALTER TABLE public.users ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.users_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


ALTER TABLE ONLY public.charges ATTACH PARTITION public.charges_2026_12 FOR VALUES FROM ('2026-12-01 00:00:00+00') TO ('2027-01-01 00:00:00+00');


ALTER TABLE ONLY public.responses ATTACH PARTITION public.responses_2026_12_21 FOR VALUES FROM ('2026-12-21 00:00:00+00') TO ('2026-12-22 00:00:00+00');


ALTER TABLE ONLY public.sessions ATTACH PARTITION public.sessions_2026_12_21 FOR VALUES FROM ('2026-12-21 00:00:00+00') TO ('2026-12-22 00:00:00+00');


ALTER TABLE ONLY public.river_job ALTER COLUMN id SET DEFAULT nextval('public.river_job_id_seq'::regclass);


ALTER TABLE ONLY public.river_notification ALTER COLUMN id SET DEFAULT nextval('public.river_notification_id_seq'::regclass);


INSERT INTO public.accounts VALUES ('north', 'ussdc', '', 'gateway.example.com:4400', 'app', '\x70dbaf17ff0ccbf274d89001dfdc8f452cc2b94c67c4ac6eddfc3fa1ead7e9ff2cbec6722ff6f0d8bea1f60176a1', true, '{"response_timeout": "5s"}');


INSERT INTO public.api_tokens VALUES ('reports', '\xfc1d483b1cdf58b05c6396782e5f05d0cc605169c8f59a8d5e2465e821fbb00f', 'admin', 'command line', '2026-12-21 04:58:06.189717+00', '2026-12-21 04:58:12.698433+00');


INSERT INTO public.audit_log OVERRIDING SYSTEM VALUE VALUES (1, '2026-12-21 04:58:06.092943+00', 'command line', 'added', 'person', 'finance@example.com', NULL, '{"role":"finance"}');
INSERT INTO public.audit_log OVERRIDING SYSTEM VALUE VALUES (2, '2026-12-21 04:58:06.187785+00', 'command line', 'added', 'person', 'invited@example.com', NULL, '{"role":"marketer"}');
INSERT INTO public.audit_log OVERRIDING SYSTEM VALUE VALUES (3, '2026-12-21 04:58:06.189717+00', 'command line', 'created', 'token', 'reports', NULL, '{"role":"admin"}');
INSERT INTO public.audit_log OVERRIDING SYSTEM VALUE VALUES (4, '2026-12-21 04:58:06.192146+00', 'command line', 'changed', 'settings', 'installation', '{"timezone":"UTC","country":"","retention_days":90,"unavailable":"Sorry, this service is not available."}', '{"timezone":"Africa/Nairobi","country":"KE","retention_days":3650,"unavailable":"Sorry, this service is not available."}');
INSERT INTO public.audit_log OVERRIDING SYSTEM VALUE VALUES (5, '2026-12-21 04:58:06.192146+00', 'command line', 'added', 'service', 'shop', NULL, '{"name":"shop","url":"https://shop.example.com"}');
INSERT INTO public.audit_log OVERRIDING SYSTEM VALUE VALUES (6, '2026-12-21 04:58:06.192146+00', 'command line', 'added', 'rule', 'day', NULL, '{"name":"day","amount":"1.50","currency":"KES","decimals":2,"type":"per-message","location":"both","source":"DAY"}');
INSERT INTO public.audit_log OVERRIDING SYSTEM VALUE VALUES (7, '2026-12-21 04:58:06.192146+00', 'command line', 'published', 'menu', 'club', NULL, '{"note":"Applied from a setup file","version":1}');
INSERT INTO public.audit_log OVERRIDING SYSTEM VALUE VALUES (8, '2026-12-21 04:58:06.192146+00', 'command line', 'added', 'code', '*123#', NULL, '{"code":"*123#","rate_limit":{"dials":100,"per":"1m"},"routes":[{"days":["sun"],"hours":"03:00-03:01","menu":"club"},{"menu":"club"}]}');
INSERT INTO public.audit_log OVERRIDING SYSTEM VALUE VALUES (9, '2026-12-21 04:58:06.217025+00', 'command line', 'published', 'menu', 'club', '{"version":1}', '{"note":"Applied from a setup file","version":2}');
INSERT INTO public.audit_log OVERRIDING SYSTEM VALUE VALUES (10, '2026-12-21 04:58:06.233695+00', 'command line', 'added', 'account', 'north', NULL, '{"name":"north","protocol":"ussdc","address":"127.0.0.1:45509","login":"app","response_timeout":"5s"}');
INSERT INTO public.audit_log OVERRIDING SYSTEM VALUE VALUES (11, '2026-12-21 04:58:11.280648+00', 'command line', 'added', 'campaign', 'Test', NULL, '{"id":1,"name":"Test","account":"north","state":"loading","message":{"text":"Hello {{ name }}","code":"*123#"},"schedule":{"rate":0,"quiet_from":"","quiet_until":"","retries":0,"retry_minutes":0}}');
INSERT INTO public.audit_log OVERRIDING SYSTEM VALUE VALUES (12, '2026-12-21 04:58:11.543407+00', 'command line', 'started', 'campaign', 'Test', NULL, '{"id":1,"name":"Test","account":"north","state":"running","message":{"text":"Hello {{ name }}","code":"*123#"},"schedule":{"rate":500,"quiet_from":"","quiet_until":"","retries":0,"retry_minutes":1}}');
INSERT INTO public.audit_log OVERRIDING SYSTEM VALUE VALUES (13, '2026-12-21 04:58:12.038344+00', 'command line', 'added', 'campaign', 'Test', NULL, '{"id":2,"name":"Test","account":"north","state":"loading","message":{"menu":"club","code":"*123#"},"schedule":{"rate":0,"quiet_from":"","quiet_until":"","retries":0,"retry_minutes":0}}');
INSERT INTO public.audit_log OVERRIDING SYSTEM VALUE VALUES (14, '2026-12-21 04:58:12.301882+00', 'command line', 'sent', 'push', '01a296f6-e3cf-7424-8e18-310ce8523809', NULL, '{"account":"north","menu":""}');
INSERT INTO public.audit_log OVERRIDING SYSTEM VALUE VALUES (15, '2026-12-21 04:58:12.548103+00', 'command line', 'closed', 'period', 'to-2026-12-21T075812', NULL, '{"from":"2026-12-01T00:00:00+03:00","up_to":"2026-12-21T04:58:12Z"}');
INSERT INTO public.audit_log OVERRIDING SYSTEM VALUE VALUES (16, '2026-12-21 04:58:12.554955+00', 'command line', 'corrected', 'charge', '01a296f6-cc35-7d51-9817-c2f834b6ae79', NULL, '{"amount":"KES 1.50","decision":"paid"}');
INSERT INTO public.audit_log OVERRIDING SYSTEM VALUE VALUES (17, '2026-12-21 04:58:12.559428+00', 'command line', 'added', 'billing file', 'bill.csv', NULL, NULL);
INSERT INTO public.audit_log OVERRIDING SYSTEM VALUE VALUES (18, '2026-12-21 04:58:12.566295+00', 'command line', 'added', 'menu draft', 'club', NULL, '{"from version":2}');
INSERT INTO public.audit_log OVERRIDING SYSTEM VALUE VALUES (19, '2026-12-21 04:58:12.571616+00', 'command line', 'added', 'test number', 'club', NULL, '{"name":"Desk phone","number":"2547*****009"}');
INSERT INTO public.audit_log OVERRIDING SYSTEM VALUE VALUES (20, '2026-12-21 04:58:12.574072+00', 'command line', 'scheduled', 'menu', 'club', NULL, '{"at":"2027-06-21T04:58:12.574032166Z","note":"For later"}');
INSERT INTO public.audit_log OVERRIDING SYSTEM VALUE VALUES (21, '2026-12-21 04:58:12.578035+00', 'command line', 'changed', 'account', 'north', '{"name":"north","protocol":"ussdc","address":"127.0.0.1:45509","login":"app","response_timeout":"5s"}', '{"name":"north","protocol":"ussdc","address":"gateway.example.com:4400","login":"app","disabled":true,"response_timeout":"5s"}');
INSERT INTO public.audit_log OVERRIDING SYSTEM VALUE VALUES (22, '2026-12-21 04:58:12.663953+00', 'command line', 'added', 'person', 'admin@example.com', NULL, '{"role":"admin"}');
INSERT INTO public.audit_log OVERRIDING SYSTEM VALUE VALUES (23, '2026-12-21 04:58:12.702029+00', 'admin@example.com', 'exported', 'campaign', 'Test', NULL, NULL);
INSERT INTO public.audit_log OVERRIDING SYSTEM VALUE VALUES (24, '2026-12-21 04:58:12.706418+00', 'token reports', 'exported', 'charges', 'csv', NULL, '{"period":{}}');
INSERT INTO public.audit_log OVERRIDING SYSTEM VALUE VALUES (25, '2026-12-21 04:58:12.711283+00', 'admin@example.com', 'exported', 'answers', 'club', NULL, '{"menu":"club","version":0,"first_day":"2026-12-20T00:00:00Z","last_day":"2026-12-22T00:00:00Z"}');
INSERT INTO public.audit_log OVERRIDING SYSTEM VALUE VALUES (26, '2026-12-21 04:58:12.721486+00', 'token reports', 'exported', 'charges', 'csv', NULL, '{"period":{},"closed":"to-2026-12-21T075812"}');
INSERT INTO public.audit_log OVERRIDING SYSTEM VALUE VALUES (27, '2026-12-21 04:58:12.723687+00', 'token reports', 'exported', 'sessions', 'csv', NULL, '{"period":{}}');
INSERT INTO public.audit_log OVERRIDING SYSTEM VALUE VALUES (28, '2026-12-21 04:58:12.753107+00', 'command line', 'exported', 'installation', 'setup file', NULL, NULL);


INSERT INTO public.campaign_files VALUES (2, 0, '\x303730303030303030350a322e353437452b3131');


INSERT INTO public.campaign_rejects VALUES (2, 2, '2.547E+11', 'a spreadsheet has rounded this number and lost digits: format the column as text and enter it again');


INSERT INTO public.campaigns OVERRIDING SYSTEM VALUE VALUES (1, 'Test', 'north', 'finished', '{"code": "*123#", "text": "Hello {{ name }}"}', '{"rate": 500, "retries": 0, "quiet_from": "", "quiet_until": "", "retry_minutes": 1}', '{"sheet": "", "sheets": null, "columns": ["", "name"], "country": "KE", "problem": "", "accepted": 2, "encoding": "", "progress": 1, "rejected": 0, "duplicates": 0, "has_header": true, "sheet_read": "", "title_rows": 0, "number_column": 0, "other_numbers": 0, "encoding_guessed": false}', 'command line', '2026-12-21 04:58:12.066003+00', '2026-12-21 04:58:12.035182+00');
INSERT INTO public.campaigns OVERRIDING SYSTEM VALUE VALUES (2, 'Test', 'north', 'draft', '{"code": "*123#", "menu": "club"}', '{"rate": 0, "retries": 0, "quiet_from": "", "quiet_until": "", "retry_minutes": 0}', '{"sheet": "", "sheets": null, "columns": [""], "country": "KE", "problem": "", "accepted": 1, "encoding": "", "progress": 1, "rejected": 1, "duplicates": 0, "has_header": false, "sheet_read": "", "title_rows": 0, "number_column": 0, "other_numbers": 0, "encoding_guessed": false}', 'command line', '2026-12-21 04:59:12.297833+00', '2026-12-21 04:58:12.038344+00');


INSERT INTO public.charges_2026_12 VALUES ('2026-12-21 04:58:06.24178+00', '01a296f6-cc21-7be7-945a-c8a8a756f5a2', '01a296f6-cc21-7043-9be7-118c5d8c795b', '254700000001', 'north', '*123#', 'club', 'day', 150, 2, 'KES', 'per-message', 'both', 'DAY', 'confirmed', 0, '', 'delivered', 2, 'charge', NULL, '', '172509f6-416f-41d1-ce3b-78a757c1d4ce', '', '', DEFAULT);
INSERT INTO public.charges_2026_12 VALUES ('2026-12-21 04:58:12.556113+00', '01a296f6-e4cc-71b5-963f-7b015cccf0db', '01a296f6-cc35-7b33-b558-18cf3c6562fe', '254700000003', 'north', '*123#', 'club', 'day', 150, 2, 'KES', 'per-message', 'both', 'DAY', 'confirmed', 0, 'On the operator''s bill', 'none', 0, 'settlement', '01a296f6-cc35-7d51-9817-c2f834b6ae79', 'command line', 'fae96f0c-c399-f747-b153-ea98c8804ce8', '', '', DEFAULT);
INSERT INTO public.charges_2026_12 VALUES ('2026-12-21 04:58:06.261872+00', '01a296f6-cc35-7d51-9817-c2f834b6ae79', '01a296f6-cc35-7b33-b558-18cf3c6562fe', '254700000003', 'north', '*123#', 'club', 'day', 150, 2, 'KES', 'per-message', 'both', 'DAY', 'unknown', 0, 'the gateway did not answer the charge in time', 'none', 1, 'charge', NULL, '', 'fae96f0c-c399-f747-b153-ea98c8804ce8', 'confirmed', '', DEFAULT);


INSERT INTO public.closed_periods VALUES ('to-2026-12-21T075812', '2026-11-30 21:00:00+00', '2026-12-21 04:58:12+00', 'Africa/Nairobi', '2026-12-21 04:58:12.548103+00', 'command line', '24118cce5b294a8db60f03bdd4e17eeb6c08d2149cdae8f458cb96572ba5f0bd');


INSERT INTO public.codes VALUES ('*123#', '{"rate_limit": {"per": "1m", "dials": 100}}');


INSERT INTO public.goose_db_version VALUES (1, 0, true, '2026-12-21 04:58:05.70874');
INSERT INTO public.goose_db_version VALUES (2, 1, true, '2026-12-21 04:58:05.719071');
INSERT INTO public.goose_db_version VALUES (3, 2, true, '2026-12-21 04:58:05.730384');
INSERT INTO public.goose_db_version VALUES (4, 3, true, '2026-12-21 04:58:05.734678');
INSERT INTO public.goose_db_version VALUES (5, 4, true, '2026-12-21 04:58:05.741432');
INSERT INTO public.goose_db_version VALUES (6, 5, true, '2026-12-21 04:58:05.749659');
INSERT INTO public.goose_db_version VALUES (7, 6, true, '2026-12-21 04:58:05.751555');
INSERT INTO public.goose_db_version VALUES (8, 7, true, '2026-12-21 04:58:05.753863');
INSERT INTO public.goose_db_version VALUES (9, 8, true, '2026-12-21 04:58:05.757973');
INSERT INTO public.goose_db_version VALUES (10, 9, true, '2026-12-21 04:58:05.768666');
INSERT INTO public.goose_db_version VALUES (11, 10, true, '2026-12-21 04:58:05.778957');


INSERT INTO public.insight_batches VALUES ('a4997912-398c-487e-bad1-f1a5a35babeb', '2026-12-21 04:58:06.873503+00');
INSERT INTO public.insight_batches VALUES ('8bfeb22d-98ce-4d5a-bb85-bfdfb9af767f', '2026-12-21 04:58:11.863581+00');


INSERT INTO public.insight_counts VALUES ('club', 'reached', '2026-12-21', 2, 'cups', '', '', 1);
INSERT INTO public.insight_counts VALUES ('club', 'revenue', '2026-12-21', 2, '', 'KES', '', 1500);
INSERT INTO public.insight_counts VALUES ('club', 'answered', '2026-12-21', 2, 'cups', 'cups', '', 1);
INSERT INTO public.insight_counts VALUES ('club', 'chose', '2026-12-21', 2, 'home', 'options.2', '', 1);
INSERT INTO public.insight_counts VALUES ('club', 'chose', '2026-12-21', 2, 'home', 'options.1', '', 1);
INSERT INTO public.insight_counts VALUES ('club', 'reached', '2026-12-21', 2, 'language', '', '', 1);
INSERT INTO public.insight_counts VALUES ('club', 'chose', '2026-12-21', 2, 'language', 'fr', '', 1);
INSERT INTO public.insight_counts VALUES ('club', 'milliseconds', '2026-12-21', 2, '', '', '', 5039);
INSERT INTO public.insight_counts VALUES ('club', 'ended', '2026-12-21', 2, '', 'completed', '', 3);
INSERT INTO public.insight_counts VALUES ('club', 'reached', '2026-12-21', 2, 'home', '', '', 3);
INSERT INTO public.insight_counts VALUES ('club', 'chose', '2026-12-21', 2, 'home', 'options.0', '', 2);
INSERT INTO public.insight_counts VALUES ('club', 'reached', '2026-12-21', 2, 'confirm', '', '', 2);
INSERT INTO public.insight_counts VALUES ('club', 'chose', '2026-12-21', 2, 'confirm', 'options.0', '', 2);
INSERT INTO public.insight_counts VALUES ('club', 'reached', '2026-12-21', 2, 'bye', '', '', 3);


INSERT INTO public.insight_sketches VALUES ('club', '', '2026-12-21', 2, '', '\x0000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000020000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000001000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000001000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000');


INSERT INTO public.installation VALUES (true, '{"country": "KE", "timezone": "Africa/Nairobi", "unavailable": "Sorry, this service is not available.", "retention_days": 3650}');


INSERT INTO public.menu_drafts VALUES ('club', 'Le café', '{"format":1,"name":"club","title":"Le café","languages":["en","fr"],"start":"count","steps":{"count":{"type":"set","values":{"visits":"{{ (visits ?? 0) + 1 }}"},"remember":true,"next":"home"},"home":{"type":"choice","text":{"en":"Draft, visit {{ visits }}","fr":"Bonjour, visite {{ visits }}"},"options":[{"label":"Buy","next":"confirm"},{"label":"Language","next":"language"},{"label":"No more","next":"out"}]},"confirm":{"type":"choice","text":"Pay {{ price(\"day\") }}?","options":[{"label":"Yes","next":"pay"}]},"pay":{"type":"charge","rule":"day","next":"cups","failed":"bye"},"cups":{"type":"input","text":"Cups","save":"cups","next":"bye"},"language":{"type":"language","text":"Language","next":"home"},"out":{"type":"opt-out","next":"bye"},"bye":{"type":"end","text":"Goodbye"}}}', 2, 'command line', '2026-12-21 04:58:12.566295+00');


INSERT INTO public.menu_schedules VALUES ('club', '{"format":1,"name":"club","title":"Le café","languages":["en","fr"],"start":"count","steps":{"count":{"type":"set","values":{"visits":"{{ (visits ?? 0) + 1 }}"},"remember":true,"next":"home"},"home":{"type":"choice","text":{"en":"Draft, visit {{ visits }}","fr":"Bonjour, visite {{ visits }}"},"options":[{"label":"Buy","next":"confirm"},{"label":"Language","next":"language"},{"label":"No more","next":"out"}]},"confirm":{"type":"choice","text":"Pay {{ price(\"day\") }}?","options":[{"label":"Yes","next":"pay"}]},"pay":{"type":"charge","rule":"day","next":"cups","failed":"bye"},"cups":{"type":"input","text":"Cups","save":"cups","next":"bye"},"language":{"type":"language","text":"Language","next":"home"},"out":{"type":"opt-out","next":"bye"},"bye":{"type":"end","text":"Goodbye"}}}', 'For later', 2, 'command line', '2027-06-21 04:58:12.574032+00', '');


INSERT INTO public.menu_testers VALUES ('club', '254700000009', 'Desk phone');


INSERT INTO public.menu_versions VALUES ('club', 1, 'The club', '{"format":1,"name":"club","title":"The club","languages":["en","fr"],"start":"count","steps":{"count":{"type":"set","values":{"visits":"{{ (visits ?? 0) + 1 }}"},"remember":true,"next":"home"},"home":{"type":"choice","text":{"en":"Hello, visit {{ visits }}","fr":"Bonjour, visite {{ visits }}"},"options":[{"label":"Buy","next":"confirm"},{"label":"Language","next":"language"},{"label":"No more","next":"out"}]},"confirm":{"type":"choice","text":"Pay {{ price(\"day\") }}?","options":[{"label":"Yes","next":"pay"}]},"pay":{"type":"charge","rule":"day","next":"cups","failed":"bye"},"cups":{"type":"input","text":"Cups","save":"cups","next":"bye"},"language":{"type":"language","text":"Language","next":"home"},"out":{"type":"opt-out","next":"bye"},"bye":{"type":"end","text":"Goodbye"}}}', 'Applied from a setup file', 'command line', '2026-12-21 04:58:06.192146+00');
INSERT INTO public.menu_versions VALUES ('club', 2, 'Le café', '{"format":1,"name":"club","title":"Le café","languages":["en","fr"],"start":"count","steps":{"count":{"type":"set","values":{"visits":"{{ (visits ?? 0) + 1 }}"},"remember":true,"next":"home"},"home":{"type":"choice","text":{"en":"Hello, visit {{ visits }}","fr":"Bonjour, visite {{ visits }}"},"options":[{"label":"Buy","next":"confirm"},{"label":"Language","next":"language"},{"label":"No more","next":"out"}]},"confirm":{"type":"choice","text":"Pay {{ price(\"day\") }}?","options":[{"label":"Yes","next":"pay"}]},"pay":{"type":"charge","rule":"day","next":"cups","failed":"bye"},"cups":{"type":"input","text":"Cups","save":"cups","next":"bye"},"language":{"type":"language","text":"Language","next":"home"},"out":{"type":"opt-out","next":"bye"},"bye":{"type":"end","text":"Goodbye"}}}', 'Applied from a setup file', 'command line', '2026-12-21 04:58:06.217025+00');


INSERT INTO public.menus VALUES ('club', 2, '2026-12-21 04:58:06.192146+00', 3);


INSERT INTO public.password_links VALUES (2, '\xdacd9a350a28d4530295736af5ed640373530b4310fad3165703de3b2d8f47c5', '2026-12-24 04:58:06.188198+00');


INSERT INTO public.pushes VALUES ('01a296f6-e0d0-70e7-bf17-d4f375148f45', 1, 2, '', NULL, NULL, '254700000004', '{"name": "Renée"}', 'delivered', '', 1, '2026-12-21 04:58:12.03408+00', '2026-12-21 04:58:12.03408+00');
INSERT INTO public.pushes VALUES ('01a296f6-e0d0-70ec-be50-92ad3248ce6a', 1, 3, '', NULL, NULL, '254700000002', '{"name": "Out"}', 'failed', 'the subscriber has opted out', 0, '2026-12-21 04:58:17.03408+00', '2026-12-21 04:58:12.03408+00');
INSERT INTO public.pushes VALUES ('01a296f6-e3c7-7454-b533-ac6766546179', 2, 1, '', NULL, NULL, '254700000005', '{}', 'queued', '', 0, '2026-12-21 04:58:12.295961+00', '2026-12-21 04:58:12.295961+00');
INSERT INTO public.pushes VALUES ('01a296f6-e3cf-7424-8e18-310ce8523809', NULL, 0, 'north', '{"code": "*123#", "text": "Hi"}', 'once', '254700000006', '{}', 'delivered', '', 1, '2026-12-21 04:58:12.54276+00', '2026-12-21 04:58:12.54276+00');


INSERT INTO public.responses_2026_12_21 VALUES ('2026-12-21 04:58:06.241+00', '01a296f6-cc21-7043-9be7-118c5d8c795b', 2, 'club', '254700000001', 'fr', '{"cups":"=2+é"}');


INSERT INTO public.river_job VALUES (1, 'completed', 1, 1, '2026-12-21 04:58:07.426722+00', '2026-12-21 04:58:07.421442+00', '2026-12-21 04:58:07.431673+00', '2026-12-21 04:58:07.421053+00', 1, '{}', '{vm_2026_12_21T04_58_05_912782}', NULL, 'forget_expired_notes', '{"periodic": true, "river:periodic_job_id": "forget_expired_notes"}', 'default', '{}', NULL, NULL);
INSERT INTO public.river_job VALUES (2, 'completed', 1, 1, '2026-12-21 04:58:07.426722+00', '2026-12-21 04:58:07.421442+00', '2026-12-21 04:58:07.432261+00', '2026-12-21 04:58:07.421053+00', 1, '{}', '{vm_2026_12_21T04_58_05_912782}', NULL, 'drop_old_sessions', '{"periodic": true, "river:periodic_job_id": "drop_old_sessions"}', 'default', '{}', NULL, NULL);
INSERT INTO public.river_job VALUES (3, 'completed', 1, 1, '2026-12-21 04:58:07.426722+00', '2026-12-21 04:58:07.421442+00', '2026-12-21 04:58:07.431214+00', '2026-12-21 04:58:07.421053+00', 1, '{}', '{vm_2026_12_21T04_58_05_912782}', NULL, 'forget_dead_nodes', '{"periodic": true, "river:periodic_job_id": "forget_dead_nodes"}', 'default', '{}', NULL, NULL);
INSERT INTO public.river_job VALUES (4, 'completed', 1, 1, '2026-12-21 04:58:07.426722+00', '2026-12-21 04:58:07.421442+00', '2026-12-21 04:58:07.435375+00', '2026-12-21 04:58:07.421053+00', 1, '{}', '{vm_2026_12_21T04_58_05_912782}', NULL, 'sweep_charges', '{"periodic": true, "river:periodic_job_id": "sweep_charges"}', 'default', '{}', NULL, NULL);
INSERT INTO public.river_job VALUES (5, 'completed', 1, 1, '2026-12-21 04:58:07.526948+00', '2026-12-21 04:58:07.421442+00', '2026-12-21 04:58:07.532963+00', '2026-12-21 04:58:07.421053+00', 1, '{}', '{vm_2026_12_21T04_58_05_912782}', NULL, 'publish_due_menus', '{"periodic": true, "river:periodic_job_id": "publish_due_menus"}', 'default', '{}', NULL, NULL);
INSERT INTO public.river_job VALUES (6, 'completed', 1, 1, '2026-12-21 04:58:07.526948+00', '2026-12-21 04:58:07.421442+00', '2026-12-21 04:58:07.535806+00', '2026-12-21 04:58:07.421053+00', 1, '{}', '{vm_2026_12_21T04_58_05_912782}', NULL, 'drop_old_responses', '{"periodic": true, "river:periodic_job_id": "drop_old_responses"}', 'default', '{}', NULL, NULL);
INSERT INTO public.river_job VALUES (7, 'completed', 1, 1, '2026-12-21 04:58:07.526948+00', '2026-12-21 04:58:07.421442+00', '2026-12-21 04:58:07.529902+00', '2026-12-21 04:58:07.421053+00', 1, '{}', '{vm_2026_12_21T04_58_05_912782}', NULL, 'give_up_pushes', '{"periodic": true, "river:periodic_job_id": "give_up_pushes"}', 'default', '{}', NULL, NULL);
INSERT INTO public.river_job VALUES (8, 'completed', 1, 1, '2026-12-21 04:58:07.526948+00', '2026-12-21 04:58:07.421442+00', '2026-12-21 04:58:07.529113+00', '2026-12-21 04:58:07.421053+00', 1, '{}', '{vm_2026_12_21T04_58_05_912782}', NULL, 'drop_old_pushes', '{"periodic": true, "river:periodic_job_id": "drop_old_pushes"}', 'default', '{}', NULL, NULL);
INSERT INTO public.river_job VALUES (9, 'completed', 1, 1, '2026-12-21 04:58:11.529163+00', '2026-12-21 04:58:11.521559+00', '2026-12-21 04:58:11.539738+00', '2026-12-21 04:58:11.521559+00', 1, '{"campaign": 1}', '{vm_2026_12_21T04_58_05_912782}', NULL, 'load_list', '{}', 'lists', '{}', NULL, NULL);
INSERT INTO public.river_job VALUES (11, 'completed', 1, 1, '2026-12-21 04:58:12.291536+00', '2026-12-21 04:58:12.288108+00', '2026-12-21 04:58:12.298011+00', '2026-12-21 04:58:12.288108+00', 1, '{"campaign": 2}', '{vm_2026_12_21T04_58_05_912782}', NULL, 'load_list', '{}', 'lists', '{}', NULL, NULL);
INSERT INTO public.river_job VALUES (10, 'completed', 1, 1, '2026-12-21 04:58:11.861997+00', '2026-12-21 04:58:11.779413+00', '2026-12-21 04:58:12.667229+00', '2026-12-21 04:58:11.779413+00', 1, '{"account": "north"}', '{vm_2026_12_21T04_58_05_912782}', NULL, 'send_pushes', '{}', 'pushes-dc365e79d41cfae1', '{}', '\xca42a86b3ccfb149f3abaa3fb36479f2c1e830bdb5e5074d6f3810a1d6ad2f48', B'11010001');


INSERT INTO public.river_leader VALUES ('2026-12-21 04:58:05.961323+00', '2026-12-21 04:58:25.978927+00', 'vm_2026_12_21T04_58_05_912782', 'default');


INSERT INTO public.river_migration VALUES ('main', 1, '2026-12-21 04:58:05.781995+00');
INSERT INTO public.river_migration VALUES ('main', 2, '2026-12-21 04:58:05.785109+00');
INSERT INTO public.river_migration VALUES ('main', 3, '2026-12-21 04:58:05.795179+00');
INSERT INTO public.river_migration VALUES ('main', 4, '2026-12-21 04:58:05.797055+00');
INSERT INTO public.river_migration VALUES ('main', 5, '2026-12-21 04:58:05.800856+00');
INSERT INTO public.river_migration VALUES ('main', 6, '2026-12-21 04:58:05.8171+00');
INSERT INTO public.river_migration VALUES ('main', 7, '2026-12-21 04:58:05.819701+00');
INSERT INTO public.river_migration VALUES ('main', 8, '2026-12-21 04:58:05.823928+00');


INSERT INTO public.river_queue VALUES ('default', '2026-12-21 04:58:05.958348+00', '{}', NULL, '2026-12-21 04:58:05.958348+00');
INSERT INTO public.river_queue VALUES ('lists', '2026-12-21 04:58:05.974487+00', '{}', NULL, '2026-12-21 04:58:05.974487+00');
INSERT INTO public.river_queue VALUES ('pushes-dc365e79d41cfae1', '2026-12-21 04:58:06.483138+00', '{}', NULL, '2026-12-21 04:58:06.483138+00');


INSERT INTO public.routes VALUES ('*123#', 0, '{"days": ["sun"], "hours": "03:00-03:01"}', 'club');
INSERT INTO public.routes VALUES ('*123#', 1, '{}', 'club');


INSERT INTO public.rules VALUES ('day', '{"name": "day", "type": "per-message", "amount": "1.50", "source": "DAY", "currency": "KES", "decimals": 2, "location": "both"}');


INSERT INTO public.services VALUES ('shop', 'https://shop.example.com', 0, 0, '\xfda495bfa583586c6b974917a89d023de46619a1140a2674b918e7ac5316f617fe9c1bbbf7a8da4f8ae30732b922bca71d22cb35a65e868fcaac');


INSERT INTO public.sessions_2026_12_21 VALUES ('2026-12-21 04:58:06.241+00', '01a296f6-cc21-7043-9be7-118c5d8c795b', 20, 2, 6, false, false, 'north', '254700000001', '*123#', '*123#', 'club', 'fr', 'completed', '', '[{"at":0,"kind":"screen","step":"home","text":"Hello, visit 1\n1. Buy\n2. Language\n3. No more"},{"at":0,"kind":"input","step":"home","text":"2"},{"at":0,"kind":"screen","step":"language","text":"Language\n1. English\n2. Francais\n0. Back"},{"at":0,"kind":"input","step":"language","text":"2"},{"at":0,"kind":"screen","step":"home","text":"Bonjour, visite 1\n1. Buy\n2. Language\n3. No more"},{"at":0,"kind":"input","step":"home","text":"1"},{"at":0,"kind":"screen","step":"confirm","text":"Pay 1.50?\n1. Yes\n0. Retour"},{"at":0,"kind":"input","step":"confirm","text":"1"},{"at":20,"kind":"charge","step":"pay","text":"day, KES 1.50, confirmed"},{"at":20,"kind":"screen","step":"cups","text":"Cups"},{"at":20,"kind":"input","step":"cups","text":"=2+é"},{"at":20,"kind":"screen","step":"bye","text":"Goodbye"}]');
INSERT INTO public.sessions_2026_12_21 VALUES ('2026-12-21 04:58:06.261+00', '01a296f6-cc35-7770-8b4e-62b5cf0459b0', 0, 2, 2, false, false, 'north', '254700000002', '*123#', '*123#', 'club', 'en', 'completed', '', '[{"at":0,"kind":"screen","step":"home","text":"Hello, visit 1\n1. Buy\n2. Language\n3. No more"},{"at":0,"kind":"input","step":"home","text":"3"},{"at":0,"kind":"screen","step":"bye","text":"Goodbye"}]');
INSERT INTO public.sessions_2026_12_21 VALUES ('2026-12-21 04:58:06.261+00', '01a296f6-cc35-7b33-b558-18cf3c6562fe', 5019, 2, 3, false, false, 'north', '254700000003', '*123#', '*123#', 'club', 'en', 'completed', 'the gateway did not say whether a payment was taken', '[{"at":0,"kind":"screen","step":"home","text":"Hello, visit 1\n1. Buy\n2. Language\n3. No more"},{"at":0,"kind":"input","step":"home","text":"1"},{"at":0,"kind":"screen","step":"confirm","text":"Pay 1.50?\n1. Yes\n0. Back"},{"at":0,"kind":"input","step":"confirm","text":"1"},{"at":5019,"kind":"charge","step":"pay","text":"day, KES 1.50, unknown"},{"at":5019,"kind":"screen","step":"bye","text":"Goodbye"}]');
INSERT INTO public.sessions_2026_12_21 VALUES ('2026-12-21 04:58:11.868+00', '01a296f6-e21c-724a-a34e-cc8df9a8ae6f', 0, 0, 1, true, false, 'north', '254700000004', '*123#', '*123#', '', '', 'completed', '', '[{"at":0,"kind":"screen","text":"Hello Renée"}]');
INSERT INTO public.sessions_2026_12_21 VALUES ('2026-12-21 04:58:12.368+00', '01a296f6-e410-7dbe-977f-3c0a60132e1e', 1, 0, 1, true, false, 'north', '254700000006', '*123#', '*123#', '', '', 'completed', '', '[{"at":0,"kind":"screen","text":"Hi"}]');


INSERT INTO public.setup_links VALUES ('\xe2241ef887b9cf10a3de11de073910f9a3a4745125bd83aa5f9027b50a90761c', '2026-12-22 04:58:05.989704+00');


INSERT INTO public.sign_ins VALUES ('\x363271a1e9c43d40392aea95c68f3cef60f5b2bc13484f3357f04498d1364177', 3, '2026-12-21 16:58:12.695488+00', false);


INSERT INTO public.statements OVERRIDING SYSTEM VALUE VALUES (1, 'bill.csv', '2026-12-21 04:58:12.559428+00', 'command line', 'number	amount	date', '{"to": "", "date": 2, "from": "", "time": -1, "zone": "Africa/Nairobi", "sheet": "", "amount": 1, "number": 0, "account": "", "minutes": 5, "currency": "KES", "encoding": "", "confirmed": false, "date_order": "", "header_line": 0, "minor_units": false, "decimal_mark": "", "currency_column": -1}', '\x6e756d6265722c616d6f756e742c646174650a3235343730303030303030312c312e35302c323032362d31322d32312030373a35383a3132');


INSERT INTO public.subscriber_notes VALUES ('254700000003', 'club', 'value', 'visits', '\x31', '2026-12-21 04:58:06.293886+00', NULL);
INSERT INTO public.subscriber_notes VALUES ('254700000002', '', 'opt-out', '', '\x636c7562', '2026-12-21 04:58:06.293886+00', NULL);
INSERT INTO public.subscriber_notes VALUES ('254700000002', 'club', 'value', 'visits', '\x31', '2026-12-21 04:58:06.293886+00', NULL);
INSERT INTO public.subscriber_notes VALUES ('254700000001', '', 'language', '', '\x6672', '2026-12-21 04:58:06.293886+00', NULL);
INSERT INTO public.subscriber_notes VALUES ('254700000001', 'club', 'value', 'visits', '\x31', '2026-12-21 04:58:06.293886+00', NULL);


INSERT INTO public.users OVERRIDING SYSTEM VALUE VALUES (1, 'finance@example.com', 'finance', '$argon2id$v=19$m=19456,t=2,p=1$YoCvqr9nSSw125CH9/Mz1w$wFMg11qZKG8omtn2pjwMlxU4N+jrD/87jDqgqr3msvI', '2026-12-21 04:58:06.092943+00', false, NULL, '\xb5459537de54c038f6be0c27cc2ab196b432b414b1a6c954d294243c27753bf8acbaae44dc38ffef68d28eaa95998ef760f0a4015da050225d792674d7d6414fea8c6715e701ac74', false, 0);
INSERT INTO public.users OVERRIDING SYSTEM VALUE VALUES (2, 'invited@example.com', 'marketer', '', '2026-12-21 04:58:06.187785+00', false, NULL, NULL, false, 0);
INSERT INTO public.users OVERRIDING SYSTEM VALUE VALUES (3, 'admin@example.com', 'admin', '$argon2id$v=19$m=19456,t=2,p=1$03s2cZMs3Ow8qgBOdttJNA$qYSPuEWCY5Y+HQqxZiF0XgNy5q+9R3b+2PWyo4ZfJV4', '2026-12-21 04:58:12.663953+00', false, '2026-12-21 04:58:12.697293+00', NULL, false, 0);


SELECT pg_catalog.setval('public.audit_log_id_seq', 28, true);


SELECT pg_catalog.setval('public.campaigns_id_seq', 2, true);


SELECT pg_catalog.setval('public.goose_db_version_id_seq', 11, true);


SELECT pg_catalog.setval('public.river_job_id_seq', 11, true);


SELECT pg_catalog.setval('public.river_notification_id_seq', 1, false);


SELECT pg_catalog.setval('public.statements_id_seq', 1, true);


SELECT pg_catalog.setval('public.users_id_seq', 3, true);


ALTER TABLE ONLY public.accounts
    ADD CONSTRAINT accounts_pkey PRIMARY KEY (name);


ALTER TABLE ONLY public.api_tokens
    ADD CONSTRAINT api_tokens_pkey PRIMARY KEY (name);


ALTER TABLE ONLY public.api_tokens
    ADD CONSTRAINT api_tokens_token_hash_key UNIQUE (token_hash);


ALTER TABLE ONLY public.audit_log
    ADD CONSTRAINT audit_log_pkey PRIMARY KEY (id);


ALTER TABLE ONLY public.campaign_files
    ADD CONSTRAINT campaign_files_pkey PRIMARY KEY (campaign_id, part);


ALTER TABLE ONLY public.campaign_rejects
    ADD CONSTRAINT campaign_rejects_pkey PRIMARY KEY (campaign_id, line);


ALTER TABLE ONLY public.campaigns
    ADD CONSTRAINT campaigns_pkey PRIMARY KEY (id);


ALTER TABLE ONLY public.charges
    ADD CONSTRAINT charges_pkey PRIMARY KEY ("time", id);


ALTER TABLE ONLY public.charges_2026_12
    ADD CONSTRAINT charges_2026_12_pkey PRIMARY KEY ("time", id);


ALTER TABLE ONLY public.closed_periods
    ADD CONSTRAINT closed_periods_pkey PRIMARY KEY (name);


ALTER TABLE ONLY public.closed_periods
    ADD CONSTRAINT closed_periods_until_key UNIQUE (until);


ALTER TABLE ONLY public.codes
    ADD CONSTRAINT codes_pkey PRIMARY KEY (code);


ALTER TABLE ONLY public.goose_db_version
    ADD CONSTRAINT goose_db_version_pkey PRIMARY KEY (id);


ALTER TABLE ONLY public.insight_batches
    ADD CONSTRAINT insight_batches_pkey PRIMARY KEY (id);


ALTER TABLE ONLY public.insight_counts
    ADD CONSTRAINT insight_counts_pkey PRIMARY KEY (menu, kind, day, version, step, name, detail);


ALTER TABLE ONLY public.insight_sketches
    ADD CONSTRAINT insight_sketches_pkey PRIMARY KEY (menu, step, day, version, arm);


ALTER TABLE ONLY public.installation
    ADD CONSTRAINT installation_pkey PRIMARY KEY (only_row);


ALTER TABLE ONLY public.menu_drafts
    ADD CONSTRAINT menu_drafts_pkey PRIMARY KEY (menu);


ALTER TABLE ONLY public.menu_schedules
    ADD CONSTRAINT menu_schedules_pkey PRIMARY KEY (menu);


ALTER TABLE ONLY public.menu_testers
    ADD CONSTRAINT menu_testers_pkey PRIMARY KEY (menu, msisdn);


ALTER TABLE ONLY public.menu_versions
    ADD CONSTRAINT menu_versions_pkey PRIMARY KEY (menu, version);


ALTER TABLE ONLY public.menus
    ADD CONSTRAINT menus_pkey PRIMARY KEY (name);


ALTER TABLE ONLY public.nodes
    ADD CONSTRAINT nodes_pkey PRIMARY KEY (id);


ALTER TABLE ONLY public.password_links
    ADD CONSTRAINT password_links_pkey PRIMARY KEY (user_id);


ALTER TABLE ONLY public.password_links
    ADD CONSTRAINT password_links_token_hash_key UNIQUE (token_hash);


ALTER TABLE ONLY public.pushes
    ADD CONSTRAINT pushes_msisdn_campaign_id_key UNIQUE (msisdn, campaign_id);


ALTER TABLE ONLY public.pushes
    ADD CONSTRAINT pushes_pkey PRIMARY KEY (id);


ALTER TABLE ONLY public.responses
    ADD CONSTRAINT responses_pkey PRIMARY KEY (menu, started_at, session);


ALTER TABLE ONLY public.responses_2026_12_21
    ADD CONSTRAINT responses_2026_12_21_pkey PRIMARY KEY (menu, started_at, session);


ALTER TABLE ONLY public.river_job
    ADD CONSTRAINT river_job_pkey PRIMARY KEY (id);


ALTER TABLE ONLY public.river_leader
    ADD CONSTRAINT river_leader_pkey PRIMARY KEY (name);


ALTER TABLE ONLY public.river_migration
    ADD CONSTRAINT river_migration_pkey1 PRIMARY KEY (line, version);


ALTER TABLE ONLY public.river_notification
    ADD CONSTRAINT river_notification_pkey PRIMARY KEY (id);


ALTER TABLE ONLY public.river_queue
    ADD CONSTRAINT river_queue_pkey PRIMARY KEY (name);


ALTER TABLE ONLY public.routes
    ADD CONSTRAINT routes_pkey PRIMARY KEY (code, "position");


ALTER TABLE ONLY public.rules
    ADD CONSTRAINT rules_pkey PRIMARY KEY (name);


ALTER TABLE ONLY public.services
    ADD CONSTRAINT services_pkey PRIMARY KEY (name);


ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT sessions_pkey PRIMARY KEY (started_at, id);


ALTER TABLE ONLY public.sessions_2026_12_21
    ADD CONSTRAINT sessions_2026_12_21_pkey PRIMARY KEY (started_at, id);


ALTER TABLE ONLY public.setup_links
    ADD CONSTRAINT setup_links_pkey PRIMARY KEY (token_hash);


ALTER TABLE ONLY public.sign_ins
    ADD CONSTRAINT sign_ins_pkey PRIMARY KEY (token_hash);


ALTER TABLE ONLY public.statements
    ADD CONSTRAINT statements_pkey PRIMARY KEY (id);


ALTER TABLE ONLY public.subscriber_notes
    ADD CONSTRAINT subscriber_notes_pkey PRIMARY KEY (msisdn, menu, kind, name);


ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_email_key UNIQUE (email);


ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_pkey PRIMARY KEY (id);


CREATE INDEX charges_corrects_idx ON ONLY public.charges USING btree (corrects) WHERE (corrects IS NOT NULL);


CREATE INDEX charges_2026_12_corrects_idx ON public.charges_2026_12 USING btree (corrects) WHERE (corrects IS NOT NULL);


CREATE INDEX charges_payer_time_idx ON ONLY public.charges USING btree (payer, "time") WHERE (payer IS NOT NULL);


CREATE INDEX charges_2026_12_payer_time_idx ON public.charges_2026_12 USING btree (payer, "time") WHERE (payer IS NOT NULL);


CREATE INDEX charges_time_idx ON ONLY public.charges USING btree ("time") WHERE ((msisdn = ''::text) AND (payer IS NOT NULL));


CREATE INDEX charges_2026_12_time_idx ON public.charges_2026_12 USING btree ("time") WHERE ((msisdn = ''::text) AND (payer IS NOT NULL));


CREATE INDEX charges_time_idx1 ON ONLY public.charges USING btree ("time") WHERE unfinished;


CREATE INDEX charges_2026_12_time_idx1 ON public.charges_2026_12 USING btree ("time") WHERE unfinished;


CREATE INDEX pushes_campaign_id_due_at_line_idx ON public.pushes USING btree (campaign_id, due_at, line) WHERE (status = 'queued'::text);


CREATE INDEX pushes_campaign_id_idx ON public.pushes USING btree (campaign_id) WHERE (status = 'sent'::text);


CREATE INDEX pushes_campaign_id_line_idx ON public.pushes USING btree (campaign_id, line);


CREATE UNIQUE INDEX pushes_idempotency_key_idx ON public.pushes USING btree (idempotency_key) WHERE (idempotency_key IS NOT NULL);


CREATE INDEX responses_msisdn_idx ON ONLY public.responses USING btree (msisdn);


CREATE INDEX responses_2026_12_21_msisdn_idx ON public.responses_2026_12_21 USING btree (msisdn);


CREATE INDEX river_job_args_index ON public.river_job USING gin (args);


CREATE INDEX river_job_kind ON public.river_job USING btree (kind);


CREATE INDEX river_job_metadata_index ON public.river_job USING gin (metadata);


CREATE INDEX river_job_prioritized_fetching_index ON public.river_job USING btree (state, queue, priority, scheduled_at, id);


CREATE INDEX river_job_state_and_finalized_at_index ON public.river_job USING btree (state, finalized_at) WHERE (finalized_at IS NOT NULL);


CREATE UNIQUE INDEX river_job_unique_idx ON public.river_job USING btree (unique_key) WHERE ((unique_key IS NOT NULL) AND (unique_states IS NOT NULL) AND public.river_job_state_in_bitmask(unique_states, state));


CREATE INDEX river_notification_created_at_idx ON public.river_notification USING btree (created_at);


CREATE INDEX river_notification_topic_id_idx ON public.river_notification USING btree (topic, id);


CREATE INDEX routes_menu_idx ON public.routes USING btree (menu);


CREATE INDEX sessions_msisdn_idx ON ONLY public.sessions USING btree (msisdn);


CREATE INDEX sessions_2026_12_21_msisdn_idx ON public.sessions_2026_12_21 USING btree (msisdn);


CREATE INDEX sessions_outcome_started_at_idx ON ONLY public.sessions USING btree (outcome, started_at) WHERE (outcome = ANY (ARRAY['failed'::text, 'menu-fault'::text]));


CREATE INDEX sessions_2026_12_21_outcome_started_at_idx ON public.sessions_2026_12_21 USING btree (outcome, started_at) WHERE (outcome = ANY (ARRAY['failed'::text, 'menu-fault'::text]));


CREATE INDEX subscriber_notes_expires_at_idx ON public.subscriber_notes USING btree (expires_at) WHERE (expires_at IS NOT NULL);


CREATE INDEX subscriber_notes_saved_at_idx ON public.subscriber_notes USING btree (saved_at) WHERE (kind = 'opt-out'::text);


ALTER INDEX public.charges_corrects_idx ATTACH PARTITION public.charges_2026_12_corrects_idx;


ALTER INDEX public.charges_payer_time_idx ATTACH PARTITION public.charges_2026_12_payer_time_idx;


ALTER INDEX public.charges_pkey ATTACH PARTITION public.charges_2026_12_pkey;


ALTER INDEX public.charges_time_idx ATTACH PARTITION public.charges_2026_12_time_idx;


ALTER INDEX public.charges_time_idx1 ATTACH PARTITION public.charges_2026_12_time_idx1;


ALTER INDEX public.responses_msisdn_idx ATTACH PARTITION public.responses_2026_12_21_msisdn_idx;


ALTER INDEX public.responses_pkey ATTACH PARTITION public.responses_2026_12_21_pkey;


ALTER INDEX public.sessions_msisdn_idx ATTACH PARTITION public.sessions_2026_12_21_msisdn_idx;


ALTER INDEX public.sessions_outcome_started_at_idx ATTACH PARTITION public.sessions_2026_12_21_outcome_started_at_idx;


ALTER INDEX public.sessions_pkey ATTACH PARTITION public.sessions_2026_12_21_pkey;


CREATE TRIGGER forget_insight AFTER DELETE ON public.menus FOR EACH ROW EXECUTE FUNCTION public.forget_insight();


ALTER TABLE ONLY public.campaign_files
    ADD CONSTRAINT campaign_files_campaign_id_fkey FOREIGN KEY (campaign_id) REFERENCES public.campaigns(id) ON DELETE CASCADE;


ALTER TABLE ONLY public.campaign_rejects
    ADD CONSTRAINT campaign_rejects_campaign_id_fkey FOREIGN KEY (campaign_id) REFERENCES public.campaigns(id) ON DELETE CASCADE;


ALTER TABLE ONLY public.menu_drafts
    ADD CONSTRAINT menu_drafts_menu_fkey FOREIGN KEY (menu) REFERENCES public.menus(name) ON DELETE CASCADE;


ALTER TABLE ONLY public.menu_schedules
    ADD CONSTRAINT menu_schedules_menu_fkey FOREIGN KEY (menu) REFERENCES public.menus(name) ON DELETE CASCADE;


ALTER TABLE ONLY public.menu_testers
    ADD CONSTRAINT menu_testers_menu_fkey FOREIGN KEY (menu) REFERENCES public.menus(name) ON DELETE CASCADE;


ALTER TABLE ONLY public.menu_versions
    ADD CONSTRAINT menu_versions_menu_fkey FOREIGN KEY (menu) REFERENCES public.menus(name) ON DELETE CASCADE;


ALTER TABLE ONLY public.menus
    ADD CONSTRAINT menus_name_live_version_fkey FOREIGN KEY (name, live_version) REFERENCES public.menu_versions(menu, version);


ALTER TABLE ONLY public.password_links
    ADD CONSTRAINT password_links_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;


ALTER TABLE ONLY public.pushes
    ADD CONSTRAINT pushes_campaign_id_fkey FOREIGN KEY (campaign_id) REFERENCES public.campaigns(id) ON DELETE CASCADE;


ALTER TABLE ONLY public.routes
    ADD CONSTRAINT routes_code_fkey FOREIGN KEY (code) REFERENCES public.codes(code) ON DELETE CASCADE;


ALTER TABLE ONLY public.routes
    ADD CONSTRAINT routes_menu_fkey FOREIGN KEY (menu) REFERENCES public.menus(name);


ALTER TABLE ONLY public.sign_ins
    ADD CONSTRAINT sign_ins_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;



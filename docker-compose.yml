# The two secrets come from the environment or from .env: see docs/install.md.
services:
  starhash:
    build: .
    environment:
      STARHASH_DATABASE_URL: postgres://starhash@postgres:5432/starhash?sslmode=disable
      # Apart from the URL, the password needs no escaping.
      PGPASSWORD: ${POSTGRES_PASSWORD:?set it in .env, as docs/install.md shows}
      STARHASH_SECRET_KEY: ${STARHASH_SECRET_KEY:?set it in .env, as docs/install.md shows}
      STARHASH_LISTEN: 0.0.0.0:8080
      STARHASH_DATA_DIR: /var/lib/starhash
      # What a slow download has not taken yet must wait on disk, and /tmp is memory.
      TMPDIR: /var/lib/starhash
    ports:
      # Loopback only: put a proxy with TLS in front.
      - 127.0.0.1:8080:8080
    volumes:
      - starhash:/var/lib/starhash
    tmpfs:
      - /tmp
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    depends_on:
      postgres:
        condition: service_healthy
    healthcheck:
      test: [CMD, starhash, health]
      interval: 10s
      timeout: 5s
      start_period: 60s
    stop_grace_period: 60s
    restart: unless-stopped

  postgres:
    image: postgres:17-bookworm
    user: postgres
    environment:
      POSTGRES_USER: starhash
      POSTGRES_DB: starhash
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env, as docs/install.md shows}
      POSTGRES_INITDB_ARGS: --data-checksums
    volumes:
      - postgres:/var/lib/postgresql/data
    shm_size: 256m
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    healthcheck:
      # Over TCP, because the server that runs during the first set-up answers on the socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=starhash]
      interval: 5s
      timeout: 5s
      start_period: 60s
    stop_grace_period: 60s
    restart: unless-stopped

volumes:
  starhash:
  postgres:

version: "2"
sql:
  - engine: postgresql
    schema: ../../migrations
    queries: queries
    gen:
      go:
        package: db
        out: db
        sql_package: pgx/v5
        omit_unused_structs: true
        emit_pointers_for_null_types: true
        emit_json_tags: true
        query_parameter_limit: 3
        overrides:
          - {db_type: uuid, go_type: github.com/google/uuid.UUID}
          - {db_type: timestamptz, go_type: time.Time}
          - {db_type: timestamptz, nullable: true, go_type: {import: time, type: Time, pointer: true}}

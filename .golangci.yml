version: "2"

run:
  tests: true

linters:
  default: standard
  enable:
    - bodyclose
    - depguard
    - errorlint
    - misspell
    - noctx
    - nolintlint
    - revive
    - unconvert
  settings:
    # internal/dev/layers checks the direction of our own imports.
    depguard:
      rules:
        sql:
          files: ["$all", "!$test", "!**/internal/store/**", "!**/internal/node/jobs/**", "!**/internal/dev/bench/**", "!**/internal/dev/testenv/**"]
          deny:
            - {pkg: github.com/jackc/pgx, desc: all SQL is in internal/store}
            - {pkg: database/sql, desc: all SQL is in internal/store}
        door:
          files: ["**/web/**", "!$test"]
          deny:
            - {pkg: github.com/starhash/starhash/internal/store, desc: pages and the API reach what is stored through internal/admin}
        redis:
          files: ["$all", "!$test", "!**/internal/store/redis/**"]
          deny:
            - {pkg: github.com/redis, desc: Redis belongs to internal/store/redis}
        interpreter:
          files: ["**/internal/menu/dialog/**", "!$test"]
          deny:
            - {pkg: os, desc: the interpreter does no I/O}
            - {pkg: net/http, desc: the interpreter does no I/O}
            - {pkg: math/rand, desc: a preview must match the handset}
    misspell:
      locale: UK
      # Comments only: identifiers and strings follow HTTP, CSS, SQL and Go.
      mode: restricted
      # The package and the HTML element.
      ignore-rules: [dialog, dialogs]
    nolintlint:
      require-explanation: true
      require-specific: true
    revive:
      rules:
        - name: context-as-argument
          arguments:
            - allowTypesBefore: "*testing.T,testing.TB"
        - name: error-naming
        - name: error-return
        - name: exported
          arguments: [disableStutteringCheck]
        - name: indent-error-flow
        - name: package-comments
        - name: receiver-naming
  exclusions:
    generated: lax
    presets:
      - std-error-handling
    rules:
      # A test's requests and clean-ups end with the test.
      - path: _test\.go
        linters: [noctx]
      - path: _test\.go
        linters: [errcheck]
        source: '^\s*defer '

formatters:
  enable:
    - gofmt
    - goimports

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

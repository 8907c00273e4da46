# docs/development.md describes these targets.

TEMPL_VERSION    := v0.3.1118
SQLC_VERSION     := v1.31.1
GOLANGCI_VERSION := v2.15.0

# Outside the checkout, so that a fresh clone does not compile the tools again.
TOOLS    ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/starhash/tools
TEMPL    := $(TOOLS)/templ-$(TEMPL_VERSION)/templ
SQLC     := $(TOOLS)/sqlc-$(SQLC_VERSION)/sqlc
GOLANGCI := $(TOOLS)/golangci-lint-$(GOLANGCI_VERSION)/golangci-lint

NODE := internal/dev/testenv/node
NPM  := $(NODE)/node_modules

PRETTIER := $(NPM)/.bin/prettier --config $(NODE)/prettier.json --log-level warn '{web,internal}/**/*.js' '!web/static/vendor/**'

PKG       ?= ./...
TESTFLAGS ?=
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64

.PHONY: build run test bench dist generate vendor fresh lint lint-go lint-js format-js packages npm templ sqlc golangci-lint
.NOTPARALLEL:

build:
	CGO_ENABLED=0 go build -trimpath -o bin/starhash ./cmd/starhash

run: build
	exec bin/starhash serve --demo

# Each package may start a PostgreSQL and a browser, hence the low parallelism.
# Go's test cache cannot see the programs and scripts that tests run, hence -count.
test: packages npm
	go test -race -count=1 -p 2 -parallel 4 -timeout 30m $(TESTFLAGS) $(PKG)

bench: build npm
	go run ./internal/dev/bench $(BENCHFLAGS)

dist:
	internal/dev/dist/build.sh $(PLATFORMS)

generate: templ sqlc
	cd web && "$(TEMPL)" generate -log-level warn
	"$(SQLC)" generate -f internal/store/sqlc.yaml

vendor: npm
	node $(NODE)/vendor.js web/static/vendor

checksums = find web internal/store -type f -exec cksum {} + | sort -k 3

fresh:
	@before=$$(mktemp) && trap 'rm -f "$$before"' EXIT && \
	$(checksums) >"$$before" && \
	$(MAKE) --no-print-directory generate vendor && \
	{ $(checksums) | diff "$$before" - || { echo "These files were stale and have been rewritten: commit them." >&2; exit 1; }; }

lint: lint-go lint-js

lint-go: golangci-lint
	go vet $(PKG)
	go run ./internal/dev/layers
	"$(GOLANGCI)" run --allow-parallel-runners $(PKG)

# Debian 12 has Node 18, on which ESLint checks the code but crashes as it prints a finding.
lint-js: npm
	@node -e 'util.styleText || console.warn("ESLint needs Node 20.19 or later to print findings. On this Node, a crash means that it has some.")'
	$(NPM)/.bin/eslint --config $(NODE)/eslint.config.js --max-warnings 0 .
	$(NPM)/.bin/tsc --project $(NODE)
	$(PRETTIER) --check

format-js: npm
	$(PRETTIER) --write

packages:
	@.ci/install-packages

npm: $(NPM)/.package-lock.json

$(NPM)/.package-lock.json: $(NODE)/package.json $(NODE)/package-lock.json
	cd $(NODE) && npm ci --include=dev --no-audit --no-fund
	touch $@

# $(call install,PROGRAM,PACKAGE@VERSION)
install = @test -x "$(1)" || { echo "Compiling $(2)"; CGO_ENABLED=0 GOBIN="$$(dirname "$(1)")" go install -trimpath $(2); }

templ:
	$(call install,$(TEMPL),github.com/a-h/templ/cmd/templ@$(TEMPL_VERSION))

sqlc:
	$(call install,$(SQLC),github.com/sqlc-dev/sqlc/cmd/sqlc@$(SQLC_VERSION))

golangci-lint:
	$(call install,$(GOLANGCI),github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_VERSION))

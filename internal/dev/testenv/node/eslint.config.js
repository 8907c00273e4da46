// Patterns are relative to the repository's top folder, where `make lint` runs ESLint.
const js = require("@eslint/js");
const globals = require("globals");

const pageScripts = ["web/static/js/**/*.js", "internal/dev/testenv/browser/*.js"];

module.exports = [
  { ignores: ["web/static/vendor/", "bin/", "dist/", ".data/"] },
  js.configs.recommended,
  { rules: { eqeqeq: ["error", "smart"], "no-eval": "error", "no-var": "error", "prefer-const": "error" } },
  { files: pageScripts, languageOptions: { sourceType: "module", globals: globals.browser } },
  { ignores: pageScripts, languageOptions: { globals: globals.node } },
];

// The benchmark's menu on a bind.
const serve = require("./link.cjs");

serve(require("./menu.cjs"));

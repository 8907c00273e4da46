// Loads the pinned packages, says so, and ends with code 3 on Ctrl-C.
const smpp = require("smpp");
const UssdMenu = require("ussd-menu-builder");

process.on("SIGINT", () => {
  console.error("interrupted");
  process.exit(3);
});
for (const word of process.argv.slice(2)) {
  console.log(`${word}: ${typeof smpp.createServer} ${typeof UssdMenu}`);
}
setInterval(() => {}, 1000);

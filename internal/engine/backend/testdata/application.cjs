// An application as people write them for Africa's Talking.
const http = require("node:http");
const UssdMenu = require("ussd-menu-builder");

const menu = new UssdMenu();
menu.startState({
  run: () => menu.con("Library\n1. Renew a book\n2. Opening hours"),
  next: { 1: "renew", 2: "hours" },
});
menu.state("renew", {
  run: () => menu.con("Book number?"),
  next: { "*\\d+": "renewed" },
});
menu.state("renewed", {
  run: () => {
    const { phoneNumber, serviceCode, sessionId } = menu.args;
    menu.end(`Renewed ${menu.val} for ${phoneNumber} on ${serviceCode} in ${sessionId}`);
  },
});
menu.state("hours", { run: () => menu.end("We’re open. ".repeat(20)) });

const server = http.createServer(async (request, response) => {
  let body = "";
  for await (const chunk of request) body += chunk;
  response.end(await menu.run(Object.fromEntries(new URLSearchParams(body))));
});
server.listen(0, "127.0.0.1", () => console.log(`listening on ${server.address().port}`));

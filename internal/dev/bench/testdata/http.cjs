// The benchmark's menu behind Node's own HTTP server, for Africa's Talking.
const http = require("node:http");
const querystring = require("node:querystring");
const buildMenu = require("./menu.cjs");

const [host, port] = process.argv[2].split(":");

const server = http.createServer((request, response) => {
  let body = "";
  request.on("data", (chunk) => (body += chunk));
  request.on("end", async () => {
    // A menu object holds one request's state, so dialogues that overlap cannot share one.
    const reply = await buildMenu().run(querystring.parse(body));
    response.setHeader("Content-Type", "text/plain");
    response.end(reply);
  });
});
server.listen(Number(port), host);

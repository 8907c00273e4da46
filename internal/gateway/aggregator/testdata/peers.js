// Plays our side with other people's libraries. Given requests by dialect as JSON, it prints their replies.
const http = require("node:http");
const UssdMenu = require("ussd-builder");
const AfricasTalking = require("africastalking");

const home = "Welcome\n1. Name\n2. Buy\n3. PIN\n4. Wait\n5. More";

/**
 * @param {string} provider
 * @param {string[]} bodies
 */
async function withBuilder(provider, bodies) {
  const kept = new Map();
  const replies = [];
  for (const body of bodies) {
    const menu = new UssdMenu({ provider });
    menu.on("error", (error) => {
      throw error;
    });
    menu.sessionConfig({
      start: async () => {},
      end: async () => {},
      set: async (_, key, value) => void kept.set(key, value),
      get: async (_, key) => kept.get(key),
    });
    menu.startState({ run: () => menu.con(home), next: { 1: "name" } });
    menu.state("name", { run: () => menu.con("Name?"), next: { "*.+": "hello" } });
    menu.state("hello", { run: () => menu.end(`Hello\n${menu.val}`) });
    const request = body.startsWith("{") ? JSON.parse(body) : Object.fromEntries(new URLSearchParams(body));
    const reply = await menu.run(request);
    replies.push({ body: typeof reply === "string" ? reply : JSON.stringify(reply) });
  }
  return replies;
}

/** @param {string[]} bodies */
async function withSDK(bodies) {
  const [parse, handle] = AfricasTalking({ apiKey: "unused", username: "sandbox" }).USSD((request, respond) => {
    const answers = request.text === "" ? [] : request.text.split("*");
    respond({ response: [home, "Name?", `Hello\n${answers[1]}`][answers.length], endSession: answers.length === 2 });
  });
  const server = http.createServer((request, response) => {
    // The three methods of Express that the library uses.
    const express = {
      contentType: (type) => response.setHeader("Content-Type", type),
      status: (code) => {
        response.statusCode = code;
        return express;
      },
      send: (body) => response.end(body),
    };
    parse(request, response, () => handle(request, express, (error) => response.destroy(error)));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const replies = [];
  for (const body of bodies) {
    const headers = { "Content-Type": "application/x-www-form-urlencoded" };
    const response = await fetch(`http://127.0.0.1:${server.address().port}`, { method: "POST", headers, body });
    replies.push({ status: response.status, type: response.headers.get("Content-Type"), body: await response.text() });
  }
  server.close();
  server.closeAllConnections();
  return replies;
}

async function main() {
  const replies = {};
  for (const [peer, bodies] of Object.entries(JSON.parse(process.argv[2]))) {
    replies[peer] = await (peer === "sdk" ? withSDK(bodies) : withBuilder(peer, bodies));
  }
  console.log(JSON.stringify(replies));
}

main();

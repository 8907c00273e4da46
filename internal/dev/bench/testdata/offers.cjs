// offers.yaml as a team would write it in Node. It records nothing, and labels only the page that it shows.
const http = require("node:http");
const UssdMenu = require("ussd-menu-builder");
const serve = require("./link.cjs");

const shop = process.argv[5];
const agent = new http.Agent({ keepAlive: true });
const pageLength = 7;

/** @param {string} url */
function getJSON(url) {
  return new Promise((resolve, reject) => {
    const request = http.get(url, { agent, timeout: 5000 }, (response) => {
      let body = "";
      response.setEncoding("utf8");
      response.on("data", (chunk) => (body += chunk));
      response.on("end", () => (response.statusCode === 200 ? resolve(body) : reject(new Error(body))));
    });
    request.on("timeout", () => request.destroy(new Error("the shop did not answer in time")));
    request.on("error", reject);
  }).then(JSON.parse);
}

serve((data) => {
  const menu = new UssdMenu();
  const showPage = () => {
    const { offers, rate } = data.reply;
    const lines = offers
      .slice(data.first, data.first + pageLength)
      .map((offer, i) => `${data.first + i + 1}. ${offer.name} ${(offer.price * rate).toFixed(2)}`);
    const more = data.first + pageLength < offers.length ? "\n98. More" : "";
    menu.con(`Pick an offer\n${lines.join("\n")}${more}\n0. Back`);
  };
  const picks = { 98: "more", "*^[1-9]\\d*$": "amount" };
  menu.startState({ run: () => menu.con("Hello\n1. Offers\n2. My number"), next: { 1: "pick", 2: "number" } });
  menu.state("number", { run: () => menu.end(`You are ${menu.args.phoneNumber}`) });
  menu.state("pick", {
    run: async () => {
      data.reply = await getJSON(`${shop}/offers?msisdn=${menu.args.phoneNumber}`);
      data.first = 0;
      showPage();
    },
    next: picks,
  });
  menu.state("more", {
    run: () => {
      data.first += pageLength;
      showPage();
    },
    next: picks,
  });
  menu.state("amount", {
    run: () => {
      data.offer = data.reply.offers[Number(menu.val) - 1];
      menu.con(`Amount for ${data.offer.name}?`);
    },
    next: { "*^\\d+(\\.\\d\\d?)?$": "done" },
  });
  menu.state("done", {
    run: () => menu.end(`You pay ${(Number(menu.val) * data.reply.rate).toFixed(2)} for ${data.offer.name}`),
  });
  return menu;
});

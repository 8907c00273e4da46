// The benchmark's menu as a team would write it in Node. It records nothing.
const smpp = require("smpp");
const UssdMenu = require("ussd-menu-builder");

smpp.addTLV("ussd_session_id", { id: 0x1501, type: smpp.types.tlv.int32 });

function buildMenu() {
  const menu = new UssdMenu();
  menu.startState({ run: () => menu.con("Hello\n1. Get data\n2. My number\n3. Language"), next: { 1: "bundles" } });
  menu.state("bundles", { run: () => menu.con("Pick a bundle\n1. One day\n2. Price list\n0. Back"), next: { 2: "prices" } });
  menu.state("prices", { run: () => menu.end(`One day is ${(150 / 100).toFixed(2)}`) });
  return menu;
}

const [address, login, password] = process.argv.slice(2);
const dialogues = new Map();
const link = smpp.connect({ url: `smpp://${address}` }, () => {
  link.socket.setNoDelay(true);
  link.bind_transceiver({ system_id: login, password });
});
link.on("error", () => process.exit(0));
link.on("close", () => process.exit(0));
link.on("deliver_sm", async (pdu) => {
  link.send(pdu.response());
  const id = pdu.ussd_session_id;
  if (pdu.ussd_service_op === 1) {
    dialogues.set(id, { phoneNumber: pdu.source_addr, answers: [] });
  } else {
    dialogues.get(id).answers.push(pdu.short_message.message);
  }
  const { phoneNumber, answers } = dialogues.get(id);
  // A menu object holds one request's state, so dialogues that overlap cannot share one.
  const reply = await buildMenu().run({ sessionId: id, serviceCode: "*123#", phoneNumber, text: answers.join("*") });
  const last = reply.startsWith("END ");
  if (last) {
    dialogues.delete(id);
  }
  link.submit_sm({ service_type: "USSD", short_message: reply.slice(4), ussd_service_op: last ? 17 : 2, ussd_session_id: id });
});

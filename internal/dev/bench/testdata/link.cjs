// What the Node peers share: a bind to the gateway, and the answers of each open dialogue.
const smpp = require("smpp");

smpp.addTLV("ussd_session_id", { id: 0x1501, type: smpp.types.tlv.int32 });

/**
 * Serves a menu on the address, with the login and password, that the command line gives.
 * @param {(data: object) => import("ussd-menu-builder")} buildMenu gets what the dialogue has kept so far
 */
module.exports = function serve(buildMenu) {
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
      dialogues.set(id, { phoneNumber: pdu.source_addr, answers: [], data: {} });
    } else {
      dialogues.get(id).answers.push(pdu.short_message.message);
    }
    const { phoneNumber, answers, data } = dialogues.get(id);
    // A menu object holds one request's state, so dialogues that overlap cannot share one.
    const reply = await buildMenu(data).run({
      sessionId: id,
      serviceCode: "*123#",
      phoneNumber,
      text: answers.join("*"),
    });
    const last = reply.startsWith("END ");
    if (last) {
      dialogues.delete(id);
    }
    link.submit_sm({
      service_type: "USSD",
      short_message: reply.slice(4),
      ussd_service_op: last ? 17 : 2,
      ussd_session_id: id,
    });
  });
};

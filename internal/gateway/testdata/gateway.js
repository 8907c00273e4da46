// A USSD gateway on the npm package smpp, which shares no code with ours. It runs
// one dialled dialogue, takes one push, unbinds, and prints each PDU as it read it.
const smpp = require("smpp");

const dialect = process.argv[2];
smpp.addTLV("ussd_session_id", { id: 0x1501, type: smpp.types.tlv.int32 });
smpp.addTLV("imsi", { id: 0x1502, type: smpp.types.tlv.cstring });
// The package takes data_coding 0 for GSM 03.38; Comverse means Latin-1.
if (dialect === "comverse") smpp.encodings.default = "LATIN1";

const subscriber = { source_addr_ton: 1, source_addr_npi: 1, source_addr: "254700000001", destination_addr: "123" };
const later = dialect === "comverse" ? {} : subscriber;
const named = (id, turn) =>
  dialect === "comverse" ? { ussd_session_id: id } : { its_session_info: Buffer.from([id, turn << 1]) };
const answers = [
  { data_coding: 0, short_message: "me@é" },
  { data_coding: 8, short_message: "да" },
];
let receiver, transmitter, dialled;

function deliver(fields) {
  receiver.deliver_sm({ service_type: "USSD", data_coding: 0, ...fields }, (pdu) => {
    if (pdu.command_status !== 0) console.log(`refused ${pdu.command_status}`);
  });
}

function bind(session, pdu) {
  const known = pdu.system_id === "app" && pdu.password === "s3cret" && pdu.interface_version === 0x34;
  session.send(pdu.response(known ? { system_id: "node" } : { command_status: smpp.ESME_RINVPASWD }));
  if (pdu.command !== "bind_transmitter") receiver = session;
  if (pdu.command !== "bind_receiver") transmitter = session;
  if (!known || !receiver || !transmitter || dialled) return;
  dialled = true;
  receiver.enquire_link(() => {
    receiver.query_sm({ message_id: "1" });
    deliver({
      ...subscriber,
      ...named(0, 0),
      ussd_service_op: 1,
      short_message: "*123#",
      imsi: "639020000000001",
      language_indicator: 14,
    });
  });
}

function submit(session, pdu) {
  const id = pdu.ussd_session_id ?? pdu.its_session_info?.toString("hex") ?? "none";
  const op = pdu.ussd_service_op;
  console.log(
    `op ${op} from "${pdu.source_addr}" to "${pdu.destination_addr}" id ${id}: ${JSON.stringify(pdu.short_message.message)}`,
  );
  session.send(pdu.response(id === "none" ? { ussd_session_id: 77 } : {}));
  if (op === 2) deliver({ ...later, ...named(0, 3 - answers.length), ussd_service_op: 18, ...answers.shift() });
  if (op === 3) deliver({ ...later, ...named(pdu.its_session_info?.[0] ?? 77, 1), ussd_service_op: 19 });
  if (op !== 3 && !pdu.short_message.message) session.unbind(() => console.log("unbound by the gateway"));
}

const server = smpp.createServer((session) => {
  session.on("error", (error) => console.log(`error ${error.message}`));
  for (const kind of ["transceiver", "transmitter", "receiver"])
    session.on(`bind_${kind}`, (pdu) => bind(session, pdu));
  session.on("submit_sm", (pdu) => submit(session, pdu));
  session.on("generic_nack", (pdu) => console.log(`generic_nack ${pdu.command_status}`));
  for (const command of ["enquire_link", "unbind"]) {
    session.on(command, (pdu) => {
      console.log(`answered ${command}`);
      session.send(pdu.response());
    });
  }
});
server.listen(0, "127.0.0.1", () => console.log(`listening on 127.0.0.1:${server.address().port}`));

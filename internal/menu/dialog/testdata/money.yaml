format: 1
name: money
resume: 5m
start: home
steps:
  home:
    type: choice
    options:
      - {label: Buy, next: confirm}
      - {label: Gift, next: price-first}
      - {label: Quick, next: quick}
      - {label: Typed price, next: typed}
      - {label: Long terms, next: terms}
      - {label: Quick and chatty, next: chatty}
      - {label: Vote, next: vote}
      - {label: Elsewhere, next: before-submenu}
  before-submenu:
    type: choice
    text: The next menu can charge {{ price("fee") }}
    options:
      - {label: Go on, next: submenu}
  submenu: {type: submenu, menu: shared, next: done}
  confirm:
    type: choice
    text: Pay {{ price("fee") }}?
    options:
      - {label: Yes, next: pay}
  price-first:
    type: choice
    text: A gift costs {{ price("fee") }}
    options:
      - {label: Go on, next: pin}
  pin: {type: input, text: PIN, secret: true, next: note}
  note: {type: input, text: Note, save: note, next: pay}
  typed:
    type: choice
    text: Pay 1.50?
    options:
      - {label: Yes, next: pay}
  terms:
    type: choice
    text: >
      These terms are long enough to need a second screen, because the people who wrote them were paid by the word
      and had never seen a handset. Only here at the end do they say that it costs {{ price("fee") }}.
    options:
      - {label: Yes, next: pay}
  pay: {type: charge, rule: fee, next: deliver, failed: unpaid}
  deliver: {type: call, service: shop, path: /orders, body: {to: "{{ msisdn }}", amount: 1.50, code: 007}, next: after, failed: undelivered}
  after:
    type: choice
    text: Paid
    options:
      - {label: Finish, next: done}
  quick: {type: charge, rule: fee, long_dial: true, next: done}
  chatty: {type: charge, rule: fee, long_dial: true, next: after}
  vote: {type: call, service: shop, method: POST, path: /votes, next: after}
  done: {type: end, text: "Done. This last screen is too long for a handset that takes a single reply, so there it is cut to fit, while any other handset gets the rest of it by pressing More."}
  unpaid: {type: end, text: Not paid}
  undelivered: {type: end, text: Not delivered}

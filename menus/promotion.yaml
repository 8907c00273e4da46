format: 1
name: promotion
title: Voucher promotion
languages: [en]
start: code
steps:
  code:
    type: input
    text: Look under the cap and win! Enter your code.
    save: code
    next: redeem
  redeem:
    type: claim
    table: vouchers
    where: {code: "{{ code }}"}
    per_subscriber: 10
    tries: 5
    save: voucher
    next: won
    missing: wrong
    taken: used
    capped: enough
    blocked: tomorrow
  won: {type: end, text: "Well done! You have won {{ voucher.prize }}. We will be in touch."}
  wrong:
    type: choice
    text: That is not one of our codes.
    options:
      - {label: Try again, next: code}
  used: {type: end, text: That code has been used already.}
  enough: {type: end, text: You have entered as many codes as one person may. Thank you!}
  tomorrow: {type: end, text: Too many wrong codes. Please try again tomorrow.}

tests:
  - name: A code wins, however it is typed
    tables:
      vouchers:
        key: code
        columns: {code: text, prize: text}
        rows: [{code: TEST1234, prize: a cap}]
    turns:
      - {send: test 1234, shows: You have won a cap, claimed: {vouchers: {code: TEST1234}}, ends: true}
  - name: A code wins only once
    tables:
      vouchers:
        key: code
        columns: {code: text, prize: text}
        rows: [{code: TEST1234, prize: a cap, claimed_by: "254700000002"}]
    turns:
      - {send: TEST1234, shows: used already, ends: true}
  - name: A wrong code
    tables:
      vouchers:
        key: code
        columns: {code: text, prize: text}
    turns:
      - {send: "1111", shows: not one of our codes}

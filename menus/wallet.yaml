format: 1
name: wallet
title: Wallet with a PIN
languages: [en]
resume: 3m
start: home
steps:
  home:
    type: choice
    text: Starhash Wallet
    options:
      - {label: Send money, next: recipient}
      - {label: "Send again to {{ last_recipient }}", when: last_recipient != nil, next: same-recipient}
      - {key: 8, label: My balance, next: balance-pin}

  recipient:
    type: input
    text: Phone number to send to
    save: recipient
    expect: {kind: phone}
    invalid: That is not a phone number.
    back: true
    next: to-self
  to-self:
    type: branch
    cases:
      - {when: recipient == msisdn, next: not-to-self}
    else: amount
  not-to-self: {type: notice, text: You cannot send money to yourself., next: recipient}
  same-recipient: {type: set, values: {recipient: "{{ last_recipient }}"}, next: amount}
  amount:
    type: input
    text: Amount in KES
    save: amount
    expect: {kind: money, min: 10, max: 70000}
    invalid: Enter 10 to 70000, with no commas.
    back: true
    next: send-pin
  send-pin:
    type: input
    text: Enter your PIN to send KES {{ amount }} to +{{ recipient }}
    save: pin
    secret: true
    expect: {kind: digits, min: 4, max: 4}
    invalid: A PIN has 4 digits.
    retries: 2
    long_dial: false
    next: transfer
  transfer:
    type: call
    service: wallet
    method: POST
    path: /transfers
    body: {from: "{{ msisdn }}", to: "{{ recipient }}", amount: "{{ amount }}", pin: "{{ pin }}"}
    save: receipt
    save_status: status
    sample: {reference: TX4F7K2, balance: 1250.00}
    next: keep-recipient
    failed: why
  keep-recipient: {type: set, values: {last_recipient: "{{ recipient }}"}, remember: true, next: sent}
  sent:
    type: end
    text: Sent KES {{ amount }} to +{{ recipient }}. Reference {{ receipt.reference }}. Your balance is KES {{ money(receipt.balance) }}.

  balance-pin:
    type: input
    text: Enter your PIN
    save: pin
    secret: true
    expect: {kind: digits, min: 4, max: 4}
    invalid: A PIN has 4 digits.
    retries: 2
    next: fetch-balance
  fetch-balance:
    type: call
    service: wallet
    method: POST
    changes: false
    path: /balance
    body: {msisdn: "{{ msisdn }}", pin: "{{ pin }}"}
    save: account
    save_status: status
    sample: {balance: 1500.00}
    next: balance
    failed: why
  balance: {type: end, text: "Your balance is KES {{ money(account.balance) }}."}

  why:
    type: branch
    cases:
      - {when: status == 401, next: wrong-pin}
      - {when: status == 402, next: too-little}
    else: no-answer
  wrong-pin: {type: end, text: That PIN is wrong.}
  too-little: {type: end, text: There is not enough money in your wallet.}
  no-answer: {type: end, text: The wallet did not answer. Check your balance before you try again.}

tests:
  - name: Send to a local number
    msisdn: 254700000001
    turns:
      - {shows: 1. Send money, hides: Send again}
      - {send: 1, shows: Phone number}
      - {send: 0712 345 678, shows: Amount}
      - {send: "1,000", shows: no commas}
      - {send: 250, shows: KES 250.00 to +254712345678}
      - {send: 1234, shows: Reference TX4F7K2, ends: true}
  - name: Three malformed PINs end the session
    dial: [8]
    turns:
      - {send: 1, shows: 4 digits}
      - {send: 12, shows: 4 digits}
      - {send: 123, shows: Too many tries, ends: true}

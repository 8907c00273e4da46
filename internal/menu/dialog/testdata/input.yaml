format: 1
name: input
navigation: {back: "#", more: 99, home: "*", show_home: true}
words: {back: Previous}
start: home
steps:
  home:
    type: choice
    options:
      - {label: Anything, next: anything}
      - {label: Form, next: phone}
      - {label: PIN, next: pin}
  anything: {type: input, text: Type, save: typed, next: echo}
  echo: {type: end, text: "You typed {{ typed }}"}
  phone: {type: input, text: Phone, save: phone, expect: {kind: phone}, back: true, next: amount}
  amount: {type: input, text: Amount, save: amount, expect: {kind: money, min: 0.50}, invalid: Not an amount, back: true, next: date}
  date: {type: input, text: Date, save: date, expect: {kind: date, order: dmy, min: today}, long_dial: false, next: summary}
  summary: {type: end, text: "{{ amount }} to {{ phone }} in {{ days(today, date) }} days"}
  pin: {type: input, text: PIN, save: pin, secret: true, expect: {kind: digits, min: 4, max: 4}, retries: 1, next: derive, failed: locked}
  derive: {type: set, values: {hint: "{{ right(pin, 2) }}", plain: open}, next: verify}
  verify: {type: call, service: bank, path: "/pins/{{ pin }}", save: account, sample: {owner: Echo 4821}, next: again}
  again:
    type: choice
    text: Ends in {{ hint }}, {{ plain }}
    save: kept
    options:
      - {label: "{{ account.owner }}", next: broken}
  broken: {type: end, text: "{{ int(kept) }}"}
  locked: {type: end, text: Locked}

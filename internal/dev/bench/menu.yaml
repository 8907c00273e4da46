# The language step makes this a menu that remembers subscribers.
format: 1
name: bench
languages: [en, sw]
time_limit: 1h
start: home
steps:
  home:
    type: choice
    text: Hello
    options:
      - {label: Get data, next: bundles}
      - {label: My number, next: number}
      - {label: Language, next: language}
  bundles:
    type: choice
    text: Pick a bundle
    options:
      - {label: One day, next: confirm}
      - {label: Price list, next: prices}
  prices:
    type: end
    text: One day is {{ price("day") }}
  confirm:
    type: choice
    text: Pay {{ price("day") }}?
    options:
      - {label: Pay, next: pay}
  pay: {type: charge, rule: day, next: paid, failed: unpaid}
  paid: {type: end, text: Paid}
  unpaid: {type: end, text: No payment was taken}
  number: {type: end, text: "You are {{ msisdn }}"}
  language: {type: language, text: Language, next: home}

format: 1
name: logic
languages: [en, fr, ru]
resume: 5m
start: language
steps:
  language: {type: language, once: true, text: {en: Language, fr: Langue}, next: count}
  count:
    type: set
    remember: true
    values: {visits: "{{ (visits ?? 0) + 1 }}", twice: "{{ visits * 2 }}"}
    next: known
  known:
    type: branch
    cases:
      - {when: visits > 2, next: stop}
    else: test
  test:
    type: split
    save: arm
    arms:
      - {name: a, weight: 1, next: home}
      - {name: never, weight: 0, next: bye}
      - {name: b, weight: 1, next: home}
  home:
    type: choice
    text: {en: "Visit {{ visits }}/{{ twice }}, arm {{ arm }}", ru: "Визит {{ visits }}"}
    options:
      - {label: Shared, next: shared}
      - {label: Agent, next: agent}
      - {label: Missing, next: missing}
      - {label: Divide, next: divide}
      - {label: Tip, next: tip}
  tip: {type: submenu, menu: tip, next: bye}
  shared: {type: submenu, menu: shared, next: back-again}
  back-again:
    type: choice
    text: Back with {{ colour }}
    options:
      - {label: Bye, next: bye}
  agent: {type: switch, code: "*456#", pass: "from {{ service_code }}", failed: bye}
  missing: {type: submenu, menu: nowhere, next: bye}
  divide: {type: end, text: "{{ 1 / (visits - visits) }}"}
  stop: {type: opt-out, next: bye}
  bye: {type: end, text: Bye}

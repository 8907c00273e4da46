format: 1
name: choice
given: [member]
start: home
steps:
  home:
    type: choice
    text: It’s “Tuesday” – hello…
    save: picked
    options:
      - {label: Towns, next: fetch}
      - {label: Members, when: member, value: 7, next: done}
      - {key: 2, label: Terms, next: terms}
      - {key: "*", label: Help, value: help, next: done}
      - {label: Lunch, when: now.hour == 12, next: done}
  fetch:
    type: call
    service: atlas
    path: /towns
    save: reply
    sample: [Nairobi, Mombasa, Kisumu, Nakuru, Eldoret, Thika, Malindi, Kitale, Garissa, Kakamega, Machakos, Meru, Nyeri, Lamu, Kericho, Embu]
    next: towns
  towns:
    type: choice
    text: Town
    save: town
    invalid: Pick a number.
    list: {from: reply, label: "{{ item }}", when: item != "Thika", next: confirm, empty: none}
    options:
      - {label: Elsewhere, next: done}
  confirm:
    type: choice
    text: "{{ town }}?"
    options:
      - {label: Yes, next: done}
      - {label: No, next: home}
  none: {type: notice, text: No towns yet., next: home}
  terms:
    type: end
    text: >
      These terms are long enough to need a second screen, because the people who wrote them were paid by the word
      and had never seen a handset. You agree to all of them, and to those that are written later.
  done: {type: end, text: "Picked {{ picked }}"}

format: 1
name: registration
title: Clinic registration
languages: [en]
start: code
steps:
  code:
    type: input
    text: Welcome to Mother Care. Enter the code of your clinic.
    save: code
    next: look-up
  look-up: {type: find, table: clinics, where: {code: "{{ code }}"}, save: clinic, next: confirm, missing: wrong}
  wrong:
    type: choice
    text: No clinic has that code. A nurse can tell you the right one.
    options:
      - {label: Try again, next: code}
  confirm:
    type: choice
    text: Is your clinic {{ clinic.name }}?
    options:
      - {label: Yes, next: due}
      - {label: No, next: code}
  due:
    type: input
    text: When is your baby due? Enter the day, month and year.
    expect: {kind: date, order: dmy, min: today, max: today + 280}
    save: due
    next: register
  register:
    type: record
    table: members
    values: {phone: "{{ msisdn }}", clinic: "{{ clinic.code }}", due: "{{ due }}", joined: "{{ today }}"}
    next: thanks
  thanks: {type: end, text: "You are registered at {{ clinic.name }}. Your baby is due on {{ formatDate(due) }}."}

tests:
  - name: Register
    tables:
      clinics:
        key: code
        columns: {code: text, name: text, province: text}
        rows: [{code: "0101", name: Hillside Clinic}]
      members:
        key: phone
        columns: {phone: phone, clinic: text, due: date, joined: date}
    turns:
      - {send: "0101", shows: Is your clinic Hillside Clinic?}
      - {send: 1, shows: When is your baby due?}
      - send: 01/06/2030
        shows: due on 1 Jun 2030
        recorded: {members: {clinic: "0101", due: "2030-06-01"}}
        ends: true
  - name: A wrong code
    tables:
      clinics:
        key: code
        columns: {code: text, name: text, province: text}
    turns:
      - {send: "9999", shows: No clinic has that code}
  - name: A date that is too far ahead
    tables:
      clinics:
        key: code
        columns: {code: text, name: text, province: text}
        rows: [{code: "0101", name: Hillside Clinic}]
    turns:
      - {send: "0101"}
      - {send: 1}
      - {send: 01/12/2030, shows: When is your baby due?, ends: false}

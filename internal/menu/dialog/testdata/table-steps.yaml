format: 1
name: table-steps
start: home
steps:
  home:
    type: choice
    options:
      - {label: Join, next: ask-clinic}
      - {label: Vote, next: nominee}
      - {label: Redeem, next: ask-code}
      - {label: Seat, next: show}
      - {label: Buy, next: pay}
      - {label: PIN, next: pin}
      - {label: Friend, next: ask-friend}
  ask-clinic: {type: input, text: Clinic code?, save: code, back: true, next: look}
  look: {type: find, table: clinics, where: {code: "{{ code }}"}, save: clinic, next: age, missing: ask-clinic}
  age: {type: input, text: "Age, for {{ clinic.name }}?", save: age, back: true, next: join}
  join:
    type: record
    table: members
    values: {phone: "{{ msisdn }}", clinic: "{{ clinic.code }}", age: "{{ age }}"}
    add: {score: 1.5}
    save: member
    next: joined
  joined: {type: choice, text: "Score {{ member.score }}", options: [{label: Bye, next: bye}]}
  nominee: {type: choice, save: nominee, list: {table: votes, distinct: nominee, next: vote, failed: closed}}
  vote: {type: record, table: votes, values: {nominee: "{{ nominee }}"}, add: {votes: 2}, next: top, failed: closed}
  top: {type: choice, text: Leaders, list: {table: votes, order: -votes, label: "{{ item.nominee }} {{ item.votes }}", next: bye}}
  ask-code: {type: input, text: Code?, save: code, next: redeem}
  redeem: {type: claim, table: vouchers, where: {code: "{{ code }}"}, per_subscriber: 2, tries: 2, save: voucher, next: won}
  won: {type: end, text: "{{ voucher.prize }} on {{ voucher.claimed_at }}"}
  show: {type: choice, save: show, list: {table: seats, free: true, distinct: show, label: "{{ item }} show", next: book}}
  book: {type: claim, table: seats, where: {show: "{{ show }}"}, save: seat, next: seated}
  seated: {type: end, text: "Seat {{ seat.seat }}"}
  pay: {type: charge, rule: fee, long_dial: true, next: wait}
  wait: {type: notice, text: Wait, next: any-seat}
  any-seat: {type: claim, table: seats, save: seat, next: seated}
  pin: {type: input, text: PIN?, save: pin, secret: true, next: by-pin}
  by-pin: {type: find, table: clinics, where: {code: "{{ pin }}"}, tries: 1, save: clinic, next: keep}
  keep: {type: record, table: members, values: {phone: "{{ msisdn }}", clinic: "{{ clinic.code }}"}, next: bye, failed: closed}
  ask-friend: {type: input, text: Number?, save: number, next: friend}
  friend: {type: find, table: members, where: {phone: "{{ number }}"}, save: member, next: joined}
  closed: {type: end, text: Closed}
  bye: {type: end, text: Bye}

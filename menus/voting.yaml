format: 1
name: voting
title: Paid voting
languages: [en]
start: category
steps:
  category:
    type: choice
    text: Music Awards. Choose a category
    save: category
    list: {table: nominees, distinct: category, label: "{{ item.category }}", next: what}
  what:
    type: choice
    text: "{{ category }}"
    options:
      - {label: Vote, next: nominee}
      - {label: See who leads, next: leaders}
  nominee:
    type: choice
    text: Who gets your vote?
    save: nominee
    list: {table: nominees, where: {category: "{{ category }}"}, order: name, label: "{{ item.name }}", next: count}
  count:
    type: input
    text: How many votes, from 1 to 10? Each costs {{ currency("vote") }} {{ price("vote") }}.
    expect: {kind: number, min: 1, max: 10, decimals: 0}
    save: count
    next: confirm
  confirm:
    type: choice
    text: Pay {{ currency("vote") }} {{ total("vote", count) }} to give {{ nominee.name }} {{ count }} more?
    options:
      - {label: Yes, next: pay}
      - {label: No, next: category}
  pay: {type: charge, rule: vote, quantity: "{{ count }}", next: tally, failed: not-paid}
  tally:
    type: record
    table: votes
    values: {code: "{{ nominee.code }}", name: "{{ nominee.name }}", category: "{{ nominee.category }}"}
    add: {votes: "{{ count }}"}
    next: leaders
    failed: not-counted
  leaders:
    type: choice
    text: Votes so far
    list:
      table: votes
      where: {category: "{{ category }}"}
      order: -votes
      limit: 5
      label: "{{ item.name }}: {{ item.votes }}"
      next: bye
      empty: no-votes
  bye: {type: end, text: Thank you for taking part.}
  no-votes: {type: end, text: Nobody has voted in this category yet.}
  not-paid: {type: end, text: "We could not confirm your payment. If your airtime went down, call customer care before you try again."}
  not-counted: {type: end, text: "You have paid, but we could not count your votes. Please contact customer care."}

tests:
  - name: Three votes take the lead
    prices: {vote: 5.00 KES}
    tables:
      nominees:
        key: code
        columns: {code: text, name: text, category: text}
        rows:
          - {code: A1, name: The Night Owls, category: Best band}
          - {code: A2, name: Coast Brass, category: Best band}
      votes:
        key: code
        columns: {code: text, name: text, category: text, votes: number}
        rows: [{code: A1, name: The Night Owls, category: Best band, votes: 2}]
    turns:
      - {send: 1, shows: 1. Vote}
      - {send: 1, shows: 1. Coast Brass}
      - {send: 1, shows: Each costs KES 5.00}
      - {send: 3, shows: Pay KES 15.00}
      - {send: 1, shows: ["1. Coast Brass: 3", "2. The Night Owls: 2"]}
  - name: No airtime, no vote
    fail: [pay]
    tables:
      nominees:
        key: code
        columns: {code: text, name: text, category: text}
        rows: [{code: A1, name: The Night Owls, category: Best band}]
    turns:
      - {send: 1}
      - {send: 1}
      - {send: 1}
      - {send: 1}
      - {send: 1, shows: could not confirm, ends: true}

format: 1
name: quiz
title: Daily quiz
languages: [en]
start: home
steps:
  home:
    type: choice
    text: Daily Quiz
    options:
      - {label: Play, next: played}
      - {label: See who leads, next: leaders}
  played:
    type: find
    title: Has played today?
    table: scores
    where: {phone: "{{ msisdn }}", played: "{{ today }}"}
    next: tomorrow
    missing: pick
  tomorrow: {type: end, text: You have played today. Come back tomorrow!}
  pick:
    type: find
    title: Pick a question
    table: questions
    random: true
    save: question
    next: begin
    missing: no-question
  no-question: {type: end, text: There is no question just now. Please try again.}
  begin:
    type: record
    title: Use up today's turn
    table: scores
    values: {phone: "{{ msisdn }}", played: "{{ today }}"}
    add: {points: 0}
    next: ask
  ask:
    type: choice
    text: "{{ question.question }}"
    save: answer
    next: mark
    options:
      - {label: "{{ question.a }}", value: a}
      - {label: "{{ question.b }}", value: b}
      - {label: "{{ question.c }}", value: c}
  mark:
    type: branch
    cases:
      - {when: answer == question.correct, next: score}
    else: wrong
  score: {type: record, table: scores, values: {phone: "{{ msisdn }}"}, add: {points: 1}, save: player, next: right}
  right:
    type: choice
    text: "Right! Your score is {{ player.points }}."
    options:
      - {label: See who leads, next: leaders}
  wrong: {type: end, text: Not this time. Come back tomorrow!}
  leaders:
    type: choice
    text: Top scores
    list: {table: scores, order: -points, limit: 5, label: "{{ item.phone }}: {{ item.points }}", next: bye, empty: nobody}
  bye: {type: end, text: Thank you for playing.}
  nobody: {type: end, text: Nobody has played yet. Be the first!}

tests:
  - name: A right answer scores
    tables:
      questions:
        key: number
        columns: {number: number, question: text, a: text, b: text, c: text, correct: text}
        rows:
          - {number: 1, question: Two and two?, a: Three, b: Four, c: Five, correct: b}
      scores:
        key: phone
        columns: {phone: phone, points: number, played: date}
        rows: [{phone: "254700000001", played: "2030-01-06", points: 4}]
    turns:
      - {send: 1, shows: Two and two?}
      - {send: 2, shows: Your score is 5}
      - {send: 1, shows: [Top scores, ": 5"], hides: "254700000001"}
  - name: One question a day
    tables:
      scores:
        key: phone
        columns: {phone: phone, points: number, played: date}
        rows: [{phone: "254700000001", played: "2030-01-07", points: 4}]
    turns:
      - {send: 1, shows: You have played today, ends: true}

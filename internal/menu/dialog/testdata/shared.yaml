format: 1
name: shared
start: colour
steps:
  colour:
    type: choice
    text: Colour
    save: colour
    options:
      - {label: Red, next: leave}
      - {label: Pay, next: pay}
  pay: {type: charge, rule: fee, next: leave}
  leave: {type: return}

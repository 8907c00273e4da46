format: 1
name: tip
start: pay
steps:
  pay: {type: charge, rule: fee, next: leave}
  leave: {type: return}

# A menu as people write them: it fetches 30 offers, lists them and takes an amount.
format: 1
name: offers
start: home
steps:
  home:
    type: choice
    text: Hello
    options:
      - {label: Offers, next: fetch}
      - {label: My number, next: number}
  fetch: {type: call, service: shop, path: /offers, query: {msisdn: "{{ msisdn }}"}, save: reply, next: pick}
  pick:
    type: choice
    text: Pick an offer
    save: offer
    list: {from: reply.offers, label: "{{ item.name }} {{ money(item.price * reply.rate) }}", next: amount}
  amount: {type: input, text: "Amount for {{ offer.name }}?", save: amount, expect: {kind: money, min: 1}, next: done}
  done: {type: end, text: "You pay {{ money(amount * reply.rate) }} for {{ offer.name }}"}
  number: {type: end, text: "You are {{ msisdn }}"}

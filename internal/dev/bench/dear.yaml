# Menus that are as much work as the limits allow, each in its own way. /long gives 1,400 offers in almost 64 KB.
menus:
  - format: 1
    name: long-list
    start: fetch
    steps:
      fetch: {type: call, service: shop, path: /long, save: reply, next: pick}
      pick:
        type: choice
        text: Pick
        list: {from: reply.offers, label: "{{ item.name }} {{ money(item.price * reply.rate) }}", next: done}
      done: {type: end, text: Done}
  - format: 1
    name: big-replies
    start: fetch
    steps:
      fetch: {type: call, service: shop, path: /long, save: reply, next: again}
      again: {type: call, service: shop, path: /long, save: reply, next: done}
      done: {type: end, text: "Got {{ len(reply.offers) }}"}
  # Each entry sorts the whole list, which would take a core for seconds.
  - format: 1
    name: nested
    start: fetch
    steps:
      fetch: {type: call, service: shop, path: /long, save: reply, next: pick}
      pick:
        type: choice
        text: Pick
        list:
          from: reply.offers
          when: "sum(map(sortBy(filter(reply.offers, .price != item.price), .price / 7), .price * reply.rate)) > 0"
          label: "{{ item.name }}"
          next: done
      done: {type: end, text: Done}
  - sets.yaml
  # This would take hours.
  - format: 1
    name: endless
    start: pick
    steps:
      pick:
        type: choice
        text: Pick
        list: {from: 1..60000, when: "count(1..190000, # % item == 1) < 0", label: "{{ item }}", next: done}
      done: {type: end, text: Done}
  # This stays just within a turn's budget, so it runs on the link's reader.
  - format: 1
    name: nearly
    start: done
    steps:
      done: {type: end, text: "Sum {{ sum(1..260, # * 3) }}"}
codes:
  - {code: "*111#", routes: [{menu: long-list}]}
  - {code: "*112#", routes: [{menu: big-replies}]}
  - {code: "*113#", routes: [{menu: nested}]}
  - {code: "*114#", routes: [{menu: sets}]}
  - {code: "*115#", routes: [{menu: endless}]}
  - {code: "*116#", routes: [{menu: nearly}]}

format: 1
name: request
start: home
steps:
  home:
    type: choice
    options:
      - {label: Look up, next: name}
      - {label: Old app, next: app}
      - {label: Old bank, next: bank}
  name: {type: input, text: Name, save: name, next: look-up}
  look-up:
    type: call
    service: shop
    path: /people/{{ name }}/orders
    query: {q: "{{ name }}", tag: [a, b]}
    save: reply
    sample: {id: 123456789012345678901, total: 10.50}
    next: as-form
    failed: sorry
  as-form: {type: call, service: shop, method: put, encoding: form, body: {name: "{{ name }}"}, next: as-json}
  as-json:
    type: call
    service: shop
    body: {name: "{{ name }}", id: "{{ reply.id }}", more: ["{{ reply.total + 0.1 }}", "total {{ reply.total }}"]}
    save_status: status
    next: done
    failed: done
  done: {type: end, text: "Status {{ status }}"}
  app:
    type: forward
    service: old
    path: /ussd
    sample: ["CON Hello\n1. Go\n0. Its own Back", CON Name?, END Bye]
    failed: sorry
  bank: {type: forward, service: old, secret: true, sample: [CON PIN?, END 4821 is right]}
  sorry: {type: end, text: Sorry}

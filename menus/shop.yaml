format: 1
name: shop
title: Shop with a price list
languages: [en]
start: category
steps:
  category:
    type: choice
    text: What would you like?
    save: category
    list: {table: products, distinct: category, label: "{{ item.category }}", next: product}
  product:
    type: choice
    text: "{{ category }}"
    save: product
    list:
      table: products
      where: {category: "{{ category }}"}
      label: '{{ item.name }} {{ currency("shop") }} {{ price("shop", item.code) }}'
      when: price("shop", item.code)
      next: count
      empty: nothing
  nothing: {type: end, text: Nothing of this kind is on sale today.}
  count:
    type: input
    text: "{{ product.name }}: how many, from 1 to 5?"
    expect: {kind: number, min: 1, max: 5, decimals: 0}
    save: count
    next: confirm
  confirm:
    type: choice
    text: Buy {{ count }} x {{ product.name }} for {{ currency("shop") }} {{ total("shop", product.code, count) }}?
    options:
      - {label: Yes, next: pay}
      - {label: No, next: category}
  pay: {type: charge, rule: shop, item: "{{ product.code }}", quantity: "{{ count }}", save: payment, next: order, failed: not-paid}
  order:
    type: record
    table: orders
    values: {phone: "{{ msisdn }}", product: "{{ product.code }}", quantity: "{{ count }}", date: "{{ today }}", payment: "{{ payment }}"}
    next: thanks
    failed: not-ordered
  thanks: {type: end, text: "Thank you. We have your order for {{ product.name }}."}
  not-paid: {type: end, text: "We could not confirm your payment. If your airtime went down, call customer care before you try again."}
  not-ordered: {type: end, text: "You have paid, but we could not take your order. Please contact customer care."}

tests:
  - name: Buy two of a product
    prices: {shop: 1.00 KES, shop/D1: 10.00 KES, shop/D7: 50.00 KES}
    tables:
      products:
        key: code
        columns: {code: text, name: text, category: text}
        rows:
          - {code: D1, name: 100MB for a day, category: Data}
          - {code: D7, name: 1GB for a week, category: Data}
      orders:
        columns: {phone: phone, product: text, quantity: number, date: date, payment: text}
    turns:
      - {send: 1, shows: [100MB for a day KES 10.00, 1GB for a week KES 50.00]}
      - {send: 2, shows: how many}
      - {send: 9, shows: Not valid}
      - {send: 2, shows: Buy 2 x 1GB for a week for KES 100.00?}
      - send: 1
        shows: We have your order
        charges: [{item: D7, quantity: 2, amount: "100.00"}]
        recorded: {orders: {product: D7, quantity: 2}}
        ends: true
  - name: No airtime, no order
    prices: {shop: 1.00 KES, shop/D1: 10.00 KES}
    fail: [pay]
    tables:
      products:
        key: code
        columns: {code: text, name: text, category: text}
        rows: [{code: D1, name: 100MB for a day, category: Data}]
    turns:
      - {send: 1}
      - {send: 1}
      - {send: 1}
      - {send: 1, shows: could not confirm, ends: true}

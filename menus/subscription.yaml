format: 1
name: subscription
title: Farming tips by subscription
languages: [en]
start: look-up
steps:
  look-up:
    type: call
    service: tips
    path: /members
    query: {msisdn: "{{ msisdn }}"}
    save: member
    sample: {active: false}
    next: home
    failed: unavailable
  home:
    type: choice
    text: Farm Tips
    options:
      - {label: Join, when: not member.active, next: crop}
      - {label: "Today's tip", when: member.active, next: fetch-tip}
      - {label: How it works, next: about}
      - {key: 9, label: Leave, when: member.active, next: confirm-leave}
  about:
    type: notice
    text: >
      Farm Tips gives you advice for your crop each day, from planting to market.
      You pay {{ currency("monthly-tips") }} {{ price("monthly-tips") }} once for each calendar month, from your airtime.
      You can leave whenever you like by dialling {{ service_code }} and choosing Leave.
    next: home

  crop:
    type: choice
    text: What do you grow?
    save: crop
    next: confirm-join
    options:
      - {label: Maize}
      - {label: Beans}
      - {label: Potatoes}
      - {label: Tea}
  confirm-join:
    type: choice
    text: Get {{ lower(crop) }} tips for {{ currency("monthly-tips") }} {{ price("monthly-tips") }} a month?
    options:
      - {label: Yes, next: pay}
      - {label: No, next: home}
  pay: {type: charge, rule: monthly-tips, next: join, failed: not-paid}
  join:
    type: call
    service: tips
    method: POST
    path: /members
    encoding: form
    body: {msisdn: "{{ msisdn }}", crop: "{{ crop }}"}
    sample: {active: true}
    next: joined
    failed: not-joined
  joined: {type: end, text: "Welcome! Dial {{ service_code }} each day for your tip."}
  not-paid: {type: end, text: "We could not confirm your payment. If your airtime went down, call customer care before you try again."}
  not-joined: {type: end, text: "You have paid, but we could not sign you up. Please contact customer care."}

  fetch-tip:
    type: call
    service: tips
    path: /tip
    query: {msisdn: "{{ msisdn }}", date: "{{ today }}"}
    save: tip
    sample: {text: Weed within three weeks of planting so that seedlings get the water and the light.}
    next: tip
    failed: unavailable
  tip: {type: end, text: "{{ tip.text }}"}

  confirm-leave:
    type: choice
    text: Leave Farm Tips?
    long_dial: false
    options:
      - {label: Yes, next: leave}
      - {label: No, next: home}
  leave:
    type: call
    service: tips
    method: DELETE
    path: /members
    query: {msisdn: "{{ msisdn }}"}
    sample: {active: false}
    next: left
    failed: unavailable
  left: {type: end, text: You have left Farm Tips and will not be charged again.}
  unavailable: {type: end, text: Farm Tips is busy. Please try again soon.}

tests:
  - name: Join
    prices: {monthly-tips: 30.00 KES}
    turns:
      - {shows: 1. Join, hides: Leave}
      - {send: 1, shows: What do you grow?}
      - {send: 2, shows: Get beans tips for KES 30.00 a month?}
      - {send: 1, shows: Welcome!, ends: true}
  - name: A member leaves
    replies: {look-up: {active: true}}
    turns:
      - {shows: 9. Leave, hides: Join}
      - {send: 9, shows: Leave Farm Tips?}
      - {send: 1, shows: You have left, ends: true}

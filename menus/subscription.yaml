format: 1
name: subscription
title: Farming tips by subscription
languages: [en]
start: look-up
steps:
  look-up:
    type: find
    title: Is a member?
    table: farm-members
    where: {phone: "{{ msisdn }}", status: active}
    save: member
    next: members-home
    missing: home
    failed: unavailable
  home:
    type: choice
    text: Farm Tips
    options:
      - {label: Join, next: crop}
      - {label: How it works, next: about}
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
    list: {table: farm-tips, distinct: crop, label: "{{ item.crop }}", next: confirm-join}
  confirm-join:
    type: choice
    text: Get {{ lower(crop) }} tips for {{ currency("monthly-tips") }} {{ price("monthly-tips") }} a month?
    options:
      - {label: Yes, next: pay}
      - {label: No, next: home}
  pay: {type: charge, rule: monthly-tips, next: join, failed: not-paid}
  join:
    type: record
    table: farm-members
    values: {phone: "{{ msisdn }}", crop: "{{ crop }}", status: active, joined: "{{ today }}"}
    next: joined
    failed: not-joined
  joined: {type: end, text: "Welcome! Dial {{ service_code }} each day for your tip."}
  not-paid: {type: end, text: "We could not confirm your payment. If your airtime went down, call customer care before you try again."}
  not-joined: {type: end, text: "You have paid, but we could not sign you up. Please contact customer care."}

  members-home:
    type: choice
    text: Farm Tips
    options:
      - {label: "Today's tip", next: fetch-tip}
      - {key: 9, label: Leave, next: confirm-leave}
  fetch-tip:
    type: find
    table: farm-tips
    where: {crop: "{{ member.crop }}"}
    save: advice
    next: tip
    missing: no-tip
    failed: unavailable
  tip: {type: end, text: "{{ advice.tip }}"}
  no-tip: {type: end, text: There is no tip for your crop today.}

  confirm-leave:
    type: choice
    text: Leave Farm Tips?
    long_dial: false
    options:
      - {label: Yes, next: leave}
      - {label: No, next: members-home}
  leave:
    type: record
    table: farm-members
    values: {phone: "{{ msisdn }}", status: left}
    next: left
    failed: unavailable
  left: {type: end, text: You have left Farm Tips and will not be charged again.}
  unavailable: {type: end, text: Farm Tips is busy. Please try again soon.}

tests:
  - name: Join
    prices: {monthly-tips: 30.00 KES}
    tables:
      farm-tips:
        key: crop
        columns: {crop: text, tip: text}
        rows: [{crop: Maize, tip: Weed early.}, {crop: Beans, tip: Keep leaves dry.}]
      farm-members:
        key: phone
        columns: {phone: phone, crop: text, status: text, joined: date}
    turns:
      - {shows: 1. Join, hides: Leave}
      - {send: 1, shows: What do you grow?}
      - {send: 2, shows: Get beans tips for KES 30.00 a month?}
      - {send: 1, shows: Welcome!, recorded: {farm-members: {crop: Beans, status: active}}, ends: true}
  - name: A member reads a tip
    tables:
      farm-members:
        key: phone
        columns: {phone: phone, crop: text, status: text, joined: date}
        rows: [{phone: "254700000001", crop: Maize, status: active}]
      farm-tips:
        key: crop
        columns: {crop: text, tip: text}
        rows: [{crop: Maize, tip: Weed early.}]
    turns:
      - {send: 1, shows: Weed early., ends: true}
  - name: A member leaves
    tables:
      farm-members:
        key: phone
        columns: {phone: phone, crop: text, status: text, joined: date}
        rows: [{phone: "254700000001", crop: Maize, status: active}]
    turns:
      - {shows: 9. Leave, hides: Join}
      - {send: 9, shows: Leave Farm Tips?}
      - {send: 1, shows: You have left, recorded: {farm-members: {status: left}}, ends: true}

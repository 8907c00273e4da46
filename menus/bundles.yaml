format: 1
name: bundles
title: Bundle shop
languages: [en, sw]
resume: 5m
start: home
steps:
  home:
    type: choice
    text: {en: Starhash Mobile, sw: Starhash Mobile}
    options:
      - {label: {en: Data bundles, sw: Vifurushi vya data}, next: bundles}
      - {label: {en: My balance, sw: Salio langu}, next: fetch-balance}
      - {label: {en: Deals for me, sw: Ofa zangu}, next: fetch-deals}
      - {label: {en: Language, sw: Lugha}, next: language}

  bundles:
    type: choice
    text: {en: Pick a bundle, sw: Chagua kifurushi}
    save: bundle
    options:
      - {label: {en: 150MB for a day, sw: 150MB kwa siku}, value: daily, next: confirm-daily}
      - {label: {en: 1GB for a week, sw: 1GB kwa wiki}, value: weekly, next: confirm-weekly}
  confirm-daily:
    type: choice
    text:
      en: 150MB for a day costs {{ currency("daily-bundle") }} {{ price("daily-bundle") }}
      sw: 150MB kwa siku ni {{ currency("daily-bundle") }} {{ price("daily-bundle") }}
    options:
      - {label: {en: Buy, sw: Nunua}, next: pay-daily}
      - {label: {en: Not now, sw: Si sasa}, next: home}
  confirm-weekly:
    type: choice
    text:
      en: 1GB for a week costs {{ currency("weekly-bundle") }} {{ price("weekly-bundle") }}
      sw: 1GB kwa wiki ni {{ currency("weekly-bundle") }} {{ price("weekly-bundle") }}
    options:
      - {label: {en: Buy, sw: Nunua}, next: pay-weekly}
      - {label: {en: Not now, sw: Si sasa}, next: home}
  pay-daily: {type: charge, rule: daily-bundle, next: activate, failed: not-paid}
  pay-weekly: {type: charge, rule: weekly-bundle, next: activate, failed: not-paid}
  activate:
    type: call
    service: shop
    method: POST
    path: /bundles
    body: {msisdn: "{{ msisdn }}", bundle: "{{ bundle }}", reference: "{{ session_id }}"}
    sample: {active: true}
    next: active
    failed: not-active
  active:
    type: end
    text: {en: Your bundle is active. Enjoy!, sw: Kifurushi chako kiko tayari. Furahia!}
  not-paid:
    type: end
    text:
      en: We could not confirm your payment. If your airtime went down, call customer care before you try again.
      sw: Hatukuweza kuthibitisha malipo yako. Salio likipungua, piga huduma kwa wateja kabla ya kujaribu tena.
  not-active:
    type: end
    text:
      en: You have paid, but the bundle is not active yet. Please contact customer care.
      sw: Umelipa, lakini kifurushi bado hakiko tayari. Wasiliana na huduma kwa wateja.

  fetch-balance:
    type: call
    service: shop
    path: /balance
    query: {msisdn: "{{ msisdn }}"}
    save: balance
    sample: {airtime: 42.50, megabytes: 310}
    next: balance
    failed: unavailable
  balance:
    type: end
    text:
      en: "Airtime: {{ money(balance.airtime) }}\nData: {{ balance.megabytes }}MB"
      sw: "Salio: {{ money(balance.airtime) }}\nData: {{ balance.megabytes }}MB"

  fetch-deals:
    type: call
    service: shop
    path: /deals
    query: {msisdn: "{{ msisdn }}", language: "{{ language }}"}
    save: reply
    sample:
      deals:
        - {name: Free nights, terms: 500MB free from midnight to 5am with any weekly bundle.}
        - {name: Double Friday, terms: Daily bundles bought on a Friday are doubled.}
    next: deals
    failed: unavailable
  deals:
    type: choice
    text: {en: Deals for you, sw: Ofa zako}
    save: deal
    list: {from: reply.deals, label: "{{ item.name }}", next: deal, empty: no-deals}
  deal:
    type: choice
    text: "{{ deal.terms }}"
    options:
      - {label: {en: See bundles, sw: Ona vifurushi}, next: bundles}
  no-deals:
    type: end
    text: {en: There are no deals for you today., sw: Hakuna ofa kwa ajili yako leo.}

  language:
    type: language
    text: {en: Choose a language, sw: Chagua lugha}
    next: home
  unavailable:
    type: end
    text: {en: The shop is busy. Please try again soon., sw: Duka lina shughuli nyingi. Jaribu tena baadaye.}

tests:
  - name: Buy the daily bundle
    prices: {daily-bundle: 1.50 KES}
    turns:
      - {shows: 1. Data bundles}
      - {send: 1, shows: Pick a bundle}
      - {send: 1, shows: KES 1.50}
      - {send: 1, shows: is active, ends: true}
  - name: A long dial stops at the price
    dial: [1, 1, 1]
    turns:
      - {shows: 150MB for a day costs, ends: false}
  - name: No airtime
    dial: [1, 2]
    fail: [pay-weekly]
    turns:
      - {send: 1, shows: could not confirm}
  - name: No deals, in Swahili
    language: sw
    replies: {fetch-deals: {deals: []}}
    turns:
      - {send: 3, shows: Hakuna ofa}

format: 1
name: survey
title: Customer survey in two scripts
languages: [en, ar]
resume: 10m
start: language
steps:
  language: {type: language, once: true, next: answered-before}
  answered-before:
    type: branch
    title: Answered in the last 30 days?
    cases:
      - {when: "answered_on != nil and days(answered_on, today) < 30", next: already}
    else: invitation

  invitation:
    type: split
    arms:
      - {name: plain, next: invite-plain}
      - {name: short, next: invite-short}
  invite-plain:
    type: choice
    text: {en: Will you tell us how we are doing?, ar: هل تخبرنا برأيك في خدمتنا؟}
    options: &consent
      - {label: {en: Yes, ar: نعم}, next: rating}
      - {label: {en: Not now, ar: ليس الآن}, next: goodbye}
      - {label: {en: Stop asking me, ar: لا تسألوني مجددا}, next: stop}
  invite-short:
    type: choice
    text: {en: Three questions in one minute. Ready?, ar: ثلاثة أسئلة في دقيقة. نبدأ؟}
    options: *consent

  rating:
    type: choice
    text: {en: How is our network?, ar: كيف تقيم شبكتنا؟}
    save: rating
    options:
      - {label: {en: Good, ar: جيدة}, value: 3, next: use}
      - {label: {en: Fair, ar: مقبولة}, value: 2, next: use}
      - {label: {en: Poor, ar: ضعيفة}, value: 1, next: trouble}
  use:
    type: choice
    text: {en: What do you use most?, ar: ماذا تستخدم أكثر؟}
    save: main_use
    next: age
    options:
      - label: {en: Calls, ar: المكالمات}
      - label: {en: Internet, ar: الإنترنت}
      - label: {en: Messages, ar: الرسائل}
  trouble:
    type: choice
    text: {en: What troubles you most?, ar: ما أكثر ما يزعجك؟}
    save: trouble
    next: age
    options:
      - label: {en: Weak signal, ar: ضعف الإشارة}
      - label: {en: Dropped calls, ar: انقطاع المكالمات}
      - label: {en: Slow internet, ar: بطء الإنترنت}
      - label: {en: High prices, ar: ارتفاع الأسعار}
      - label: {en: Customer care, ar: خدمة العملاء}
  age:
    type: input
    text: {en: How old are you?, ar: كم عمرك؟}
    save: age
    expect: {kind: number, min: 16, max: 110, decimals: 0}
    invalid: {en: Enter a number from 16 to 110., ar: أدخل رقما من 16 إلى 110.}
    back: true
    next: note-answered
  note-answered: {type: set, values: {answered_on: "{{ today }}"}, remember: true, next: thanks}

  thanks: {type: end, text: {en: Thank you for your answers., ar: شكرا على إجاباتك.}}
  already: {type: end, text: {en: You have answered lately. Thank you., ar: لقد أجبت مؤخرا. شكرا لك.}}
  goodbye: {type: end, text: {en: Perhaps another time., ar: ربما في وقت آخر.}}
  stop: {type: opt-out, next: stopped}
  stopped: {type: end, text: {en: We will not ask you again., ar: لن نسألك مجددا.}}

tests:
  - name: In Arabic, with Arabic digits
    turns:
      - {shows: [1. English, 2. العربية]}
      - {send: ٢, shows: 1. نعم}
      - {send: ١, shows: كيف تقيم شبكتنا؟}
      - {send: ٣, shows: [ضعف الإشارة, 98. المزيد], hides: خدمة العملاء}
      - {send: ٥, shows: كم عمرك؟}
      - {send: ٣٤, shows: شكرا على إجاباتك, ends: true}
  - name: Nobody is asked twice in a month
    time: 2030-03-20 09:00
    variables: {answered_on: 2030-03-01}
    turns:
      - {send: 1, shows: You have answered lately}

format: 1
name: table-lists
languages: [en, sw]
resume: 1h
start: home
steps:
  home:
    type: choice
    options: [{label: Cascade, next: province}, {label: Search, next: search}, {label: Largest, next: largest}, {label: Nowhere, next: nowhere}]
  province: {type: choice, text: Province, save: province, list: {table: clinics, distinct: province, next: clinic}}
  clinic:
    type: choice
    text: In {{ province }}
    save: clinic
    list: {table: clinics, where: {province: "{{ province }}"}, order: name, next: bye}
  search:
    type: choice
    text: Clinic
    save: clinic
    list: {table: clinics, letters_over: 3, label: {en: "{{ item.name }}", sw: "{{ item.name_sw }}"}, next: bye}
    options: [{key: 9, label: None of them, next: none}]
  largest:
    type: choice
    save: clinic
    list: {table: clinics, order: [-beds, name], limit: 5, label: "{{ item.name }} {{ item.beds }} {{ item.phone }}", next: bye}
  nowhere: {type: choice, list: {table: clinics, where: {province: "{{ unset }}"}, next: bye, empty: none}}
  bye: {type: end, text: "{{ clinic.code }} {{ clinic.name }} {{ clinic.phone }}"}
  none: {type: end, text: None}

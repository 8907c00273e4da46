format: 1
name: directory
title: Campus directory
languages: [en]
start: province
steps:
  province:
    type: choice
    text: Find your campus. Choose the province
    save: province
    list: {table: campuses, distinct: province, order: province, label: "{{ item.province }}", next: institution}
  institution:
    type: choice
    text: Choose the institution
    save: institution
    list:
      table: campuses
      where: {province: "{{ province }}"}
      distinct: institution
      order: institution
      letters_over: 30
      label: "{{ item.institution }}"
      next: campus
  campus:
    type: choice
    text: Choose the campus
    save: place
    list:
      table: campuses
      where: {province: "{{ province }}", institution: "{{ institution }}"}
      order: campus
      letters_over: 30
      label: "{{ item.campus }}"
      next: details
  details:
    type: end
    text: "{{ place.institution }}, {{ place.campus }} campus\nHelp desk: {{ place.help_desk }}"

tests:
  - name: Find a campus
    tables:
      campuses:
        key: code
        columns: {code: text, province: text, institution: text, campus: text, help_desk: text}
        rows:
          - {code: C1, province: Central, institution: Highland University, campus: Main, help_desk: Library}
          - {code: C2, province: Central, institution: Highland University, campus: Town, help_desk: Room 12}
          - {code: C4, province: Coast, institution: Maritime Institute, campus: Harbour, help_desk: Gate B}
    turns:
      - {shows: [1. Central, 2. Coast]}
      - {send: 1, shows: 1. Highland University, hides: Maritime}
      - {send: 1, shows: 2. Town}
      - {send: 2, shows: "Help desk: Room 12", ends: true}

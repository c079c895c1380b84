title:
  en: A parts count
  pt: Uma contagem de componentes
statement:
  - en: A telecontrol system fails when any of its equipment does. MTBF here is the inverse of the failure rate.
    pt: >-
      Um sistema de telecomando avaria quando avaria qualquer dos seus equipamentos. O MTBF é aqui o inverso da taxa de
      avarias.
  - table:
      headings: [{en: Equipment, pt: Equipamento}, {en: Units, pt: Unidades}, MTBF, MTTR]
      rows:
        - [MCL, "{n_MCL}", "{m_MCL}", "{r_MCL}"]
        - [MDV, "{n_MDV}", "{m_MDV}", "{r_MDV}"]
        - [UTR, "{n_UTR}", "{m_UTR}", "{r_UTR}"]
parameters:
  n_MCL: {value: 14, from: 20, to: 28, step: 1}
  n_MDV: {value: 15, from: 10, to: 16, step: 1}
  n_UTR: {value: 14, from: 8, to: 16, step: 1}
  m_MCL: {value: 4400 h, from: 3600, to: 4800, step: 200}
  m_MDV: 5400 h
  m_UTR: 17400 h
  r_MCL: {value: 6 h, from: 6, to: 10, step: 1}
  r_MDV: 4 h
  r_UTR: 4 h
model:
  kind: parts_list
  parts:
    MCL: {count: n_MCL, mtbf: m_MCL, mttr: r_MCL}
    MDV: {count: n_MDV, mtbf: m_MDV, mttr: r_MDV}
    UTR: {count: n_UTR, mtbf: m_UTR, mttr: r_UTR}
parts:
  - ask: mtbf
    text:
      en: Find the system's MTBF.
      pt: Calcule o MTBF do sistema.
  - ask: mttr
    text:
      en: Find its mean time to repair.
      pt: Calcule o seu tempo médio de reparação.
  - ask: efficacy
    answer: number
    text:
      en: Find its efficacy.
      pt: Calcule a sua eficácia.
  - ask: availability
    answer: number
    text:
      en: Find its availability.
      pt: Calcule a sua disponibilidade.
  - ask: shares
    answer: number
    text:
      en: Find the share of the failures that comes from each kind of equipment.
      pt: Calcule a fração das avarias que cabe a cada tipo de equipamento.

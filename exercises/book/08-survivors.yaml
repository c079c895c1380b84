title:
  en: A life test
  pt: Um ensaio de vida
statement:
  en: Of {N} relays, {N_1} still work after 100 h, {N_2} after 200 h and {N_3} after 300 h.
  pt: De {N} relés, {N_1} ainda funcionam ao fim de 100 h, {N_2} ao fim de 200 h e {N_3} ao fim de 300 h.
parameters:
  N: 1000
  N_1: {value: 860, from: 820, to: 900, step: 10}
  N_2: {value: 775, from: 740, to: 800, step: 5}
  N_3: {value: 700, from: 660, to: 720, step: 10}
model:
  kind: survivors
  times: [0 h, 100 h, 200 h, 300 h]
  survivors: [N, N_1, N_2, N_3]
parts:
  - ask: reliability
    text:
      en: Estimate the reliability at 0, 100, 200 and 300 h.
      pt: Estime a fiabilidade às 0, 100, 200 e 300 h.
  - ask: hazard
    text:
      en: Estimate the hazard rate of each interval, from the survivors at its start.
      pt: Estime a taxa de avarias de cada intervalo, a partir dos sobreviventes no seu início.

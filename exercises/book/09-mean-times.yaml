title:
  en: An operating log
  pt: Um registo de exploração
statement:
  en: A generator ran for {u_1}, {u_2} and {u_3}, and the repairs after these runs took {d_1}, {d_2} and {d_3}.
  pt: >-
    Um gerador funcionou durante {u_1}, {u_2} e {u_3}, e as reparações após esses períodos demoraram {d_1}, {d_2} e
    {d_3}.
parameters:
  u_1: {value: 900 h, from: 600, to: 1200, step: 50}
  u_2: 1400 h
  u_3: {value: 700 h, from: 500, to: 900, step: 50}
  d_1: {value: 30 h, from: 20, to: 60, step: 5}
  d_2: 45 h
  d_3: 15 h
model:
  kind: log
  up: [u_1, u_2, u_3]
  down: [d_1, d_2, d_3]
parts:
  - ask: cycle-time
    answer: number
    text:
      en: Find the mean time between failures, up and down time together.
      pt: Calcule o tempo médio entre avarias, incluindo o funcionamento e a reparação.
  - ask: unavailability
    answer: number
    text:
      en: Find the forced outage rate.
      pt: Calcule a taxa de indisponibilidade forçada.

title:
  en: A system that ages
  pt: Um sistema que envelhece
statement:
  en: >-
    A repairable system has the failure intensity $lambda*beta*t^(beta-1)$, with $beta$ = {beta} and $lambda$ = {lambda}
    for time in hours. It has reached the age $t$ = {t}, and must run for another $Delta_t$ = {Delta_t}.
  pt: >-
    Um sistema reparável tem a intensidade de avaria $lambda*beta*t^(beta-1)$, com $beta$ = {beta} e $lambda$ = {lambda}
    para o tempo em horas. Atingiu a idade $t$ = {t} e tem de funcionar durante mais $Delta_t$ = {Delta_t}.
parameters:
  beta: 1.81
  lambda: 3.6167e-6
  t: {value: 750 h, from: 700, to: 1100, step: 25}
  Delta_t: {value: 300 h, from: 200, to: 320, step: 20}
model: {kind: power_law, failures: 2}
parts:
  - ask: expected-failures
    text:
      en: How many failures are expected in that interval?
      pt: Quantas avarias se esperam nesse intervalo?
  - ask: reliability
    text:
      en: Find the probability of none.
      pt: Calcule a probabilidade de não haver nenhuma.
  - ask: probability
    answer: number
    text:
      en: Find the probability of exactly two.
      pt: Calcule a probabilidade de haver exatamente duas.

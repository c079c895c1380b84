title:
  en: The normal distribution
  pt: A distribuição normal
statement:
  en: A peak load is normal, with mean $m$ = {m} and standard deviation $sigma$ = {sigma}.
  pt: Uma ponta de carga tem distribuição normal, com média $m$ = {m} e desvio-padrão $sigma$ = {sigma}.
parameters:
  m: {value: 500 MW, from: 480, to: 520, step: 10}
  sigma: {value: 40 MW, choices: [40, 50]}
  a: {value: 450 MW, from: 430, to: 470, step: 10}
  b: {value: 580 MW, from: 550, to: 590, step: 10}
model:
  kind: distribution
  family: normal
  mean: m
  sd: sigma
  at_least: a
  at_most: b
parts:
  - ask: probability
    text:
      en: Find the probability that it lies between $a$ = {a} and $b$ = {b}.
      pt: Calcule a probabilidade de estar entre $a$ = {a} e $b$ = {b}.
  - ask: classes
    tolerance: 1%
    text:
      en: Divide the distribution into 7 classes one standard deviation wide, and find the probability of each.
      pt: Divida a distribuição em 7 classes com a largura de um desvio-padrão e calcule a probabilidade de cada uma.

title:
  en: The Poisson distribution
  pt: A distribuição de Poisson
statement:
  en: Faults strike a cable network at a constant rate $lambda$ = {lambda}. Take a period of $t$ = {t}.
  pt: Numa rede de cabos ocorrem defeitos a uma taxa constante $lambda$ = {lambda}. Considere um período de $t$ = {t}.
parameters:
  lambda: {value: 0.5 /year, from: 0.3, to: 0.9, step: 0.1}
  t: {value: 5 years, from: 4, to: 8, step: 1}
model:
  kind: distribution
  family: poisson
  rate: lambda
parts:
  - ask: probability
    model: {exactly: 2}
    method: limit
    text:
      en: Take the limit of the binomial, and find the probability of exactly 2 faults.
      pt: Tome o limite da binomial e calcule a probabilidade de haver exatamente 2 defeitos.
  - ask: probability
    model: {at_least: 2}
    method: equations
    text:
      en: Solve the differential equations of the count, and find the probability of at least 2.
      pt: Resolva as equações diferenciais da contagem e calcule a probabilidade de haver pelo menos 2.

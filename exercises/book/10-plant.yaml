title:
  en: A generating plant
  pt: Um centro produtor
statement:
  en: >-
    A plant has two units of 25 MW and one of 50 MW, each out with probability $q$ = {q}. It feeds a constant load of
    {load}.
  pt: >-
    Um centro produtor tem dois grupos de 25 MW e um de 50 MW, cada um fora de serviço com probabilidade $q$ = {q}.
    Alimenta uma carga constante de {load}.
parameters:
  q: {value: 0.02, from: 0.02, to: 0.08, step: 0.005}
  load: {value: 70 MW, from: 55, to: 70, step: 5}
model:
  kind: plant
  units:
    small: {capacity: 25 MW, outage: q, copies: 2}
    large: {capacity: 50 MW, outage: q}
  load: load
parts:
  - ask: outage-table
    text:
      en: Find the probability of having 0, 25, 50, 75 and 100 MW out.
      pt: Calcule a probabilidade de haver 0, 25, 50, 75 e 100 MW fora de serviço.
  - ask: loss-of-load
    text:
      en: Find the loss-of-load probability.
      pt: Calcule a probabilidade de perda de carga.
  - ask: energy-not-supplied
    answer: number
    text:
      en: Find the expected energy not supplied in a year.
      pt: Calcule a energia não fornecida esperada num ano.

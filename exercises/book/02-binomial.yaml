title:
  en: The binomial distribution
  pt: A distribuição binomial
statement:
  en: Each of {n} equal units is available with probability $p$ = {p}, independently of the others.
  pt: Cada uma de {n} unidades iguais está disponível com probabilidade $p$ = {p}, independentemente das outras.
parameters:
  n: 4
  p: {value: 0.9, from: 0.75, to: 0.95, step: 0.01}
model:
  kind: distribution
  family: binomial
  n: n
  p: p
  at_least: 3
parts:
  - ask: table
    text:
      en: Find the probability of each number of available units, from 0 upwards.
      pt: Calcule a probabilidade de cada número de unidades disponíveis, de 0 em diante.
  - ask: probability
    text:
      en: Find the probability that at least 3 are available.
      pt: Calcule a probabilidade de haver pelo menos 3 disponíveis.
  - ask: mean
    text:
      en: Find the mean number available.
      pt: Calcule o número médio de unidades disponíveis.

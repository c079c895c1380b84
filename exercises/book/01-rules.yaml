title:
  en: Total probability
  pt: Probabilidade total
statement:
  en: >-
    The weather is stormy with probability $s$ = {s}. A line is out with probability $a$ = {a} in a storm, and $b$ =
    {b} otherwise.
  pt: >-
    Há tempestade com probabilidade $s$ = {s}. Uma linha está fora de serviço com probabilidade $a$ = {a} durante uma
    tempestade, e $b$ = {b} no resto do tempo.
parameters:
  s: {value: 0.05, from: 0.02, to: 0.1, step: 0.01}
  a: {value: 0.2, from: 0.1, to: 0.4, step: 0.05}
  b: {value: 0.01, from: 0.005, to: 0.02, step: 0.005}
model:
  kind: events
  events:
    S: s
    L: {S: a, not(S): b}
  event: L
parts:
  - ask: probability
    text:
      en: Find the probability that the line is out.
      pt: Calcule a probabilidade de a linha estar fora de serviço.
  - ask: probability
    model: {event: S, given: L}
    text:
      en: Given that it is out, find the probability of a storm.
      pt: Sabendo que está fora de serviço, calcule a probabilidade de haver tempestade.
  - ask: probability
    model: {event: "or(S, L)"}
    text:
      en: Find the probability of a storm or an outage, or both.
      pt: Calcule a probabilidade de haver tempestade ou saída de serviço, ou ambas.

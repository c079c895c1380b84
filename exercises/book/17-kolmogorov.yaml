title:
  en: Kolmogorov equations
  pt: Equações de Kolmogorov
statement:
  en: >-
    A component fails at the rate $lambda$, is repaired at the rate $mu$, and starts up. State 1 is up and state 2 is
    down.
  pt: >-
    Um componente avaria à taxa $lambda$, é reparado à taxa $mu$ e começa em funcionamento. O estado 1 é o de
    funcionamento e o 2 o de avaria.
model:
  kind: markov
  states: [1, 2]
  down: [2]
  transitions:
    - {from: 1, to: 2, rate: lambda}
    - {from: 2, to: 1, rate: mu}
parts:
  - ask: equations
    text:
      en: From the balance over a short time, derive the equations for $P_1$ and $P_2$.
      pt: A partir do balanço num intervalo curto, deduza as equações de $P_1$ e $P_2$.
  - ask: generator
    convention: either
    text:
      en: Write their matrix.
      pt: Escreva a sua matriz.

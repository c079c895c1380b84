title:
  en: The transient of one component
  pt: O regime transitório de um componente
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
  - ask: transient
    text:
      en: By the Laplace transform, derive both state probabilities at time $t$.
      pt: Pela transformada de Laplace, deduza as probabilidades dos dois estados no instante $t$.
  - ask: availability
    text:
      en: Derive the long-run availability.
      pt: Deduza a disponibilidade a longo prazo.

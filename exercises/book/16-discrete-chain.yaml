title:
  en: A discrete chain
  pt: Uma cadeia discreta
statement:
  en: A system moves between the two states of the figure, one step at a time, and starts in state 1.
  pt: Um sistema transita entre os dois estados da figura, um passo de cada vez, e começa no estado 1.
model:
  kind: markov
  time: discrete
  states: [1, 2]
  matrix: [[1/2, 1/4], [1/2, 3/4]]
parts:
  - ask: matrix
    convention: either
    text:
      en: Write the transition matrix.
      pt: Escreva a matriz de transição.
  - ask: transient
    set: {n: 3}
    text:
      en: Find the state probabilities after 3 steps.
      pt: Calcule as probabilidades dos estados ao fim de 3 passos.
  - ask: power
    convention: either
    text:
      en: Derive the matrix of $n$ steps.
      pt: Deduza a matriz de $n$ passos.
  - ask: steady-state
    text:
      en: Find the limiting probabilities.
      pt: Calcule as probabilidades limite.
  - ask: mttf
    states: [2]
    text:
      en: Find the mean number of steps until state 2 is first entered.
      pt: Calcule o número médio de passos até à primeira entrada no estado 2.

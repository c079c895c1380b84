# One repairable component.
kind: markov
states: [up, down]
down: [down]
transitions:
  - {from: up, to: down, rate: lambda}
  - {from: down, to: up, rate: mu}

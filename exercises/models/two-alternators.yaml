# Two equal units, of which one is enough.
kind: markov
states: [both up, one down, both down]
down: [both down]
transitions:
  - {from: both up, to: one down, rate: 2*lambda}
  - {from: one down, to: both up, rate: mu}
  - {from: one down, to: both down, rate: lambda}
  - {from: both down, to: one down, rate: 2*mu}
values: {lambda: 0.01 /day, mu: 0.5 /day}

# A text is plain, or {en: …, pt: …}. In it, {name} shows a parameter and $…$ sets a formula.
title: Two pumps
statement: Two equal pumps work in parallel. Each fails at a rate $lambda$ of {lambda}, and takes {r} to repair.
# `value` is used without a seed. A seed picks from the range, or from `choices: [a, b]`.
parameters:
  lambda: {value: 4 /year, from: 3, to: 8, step: 0.5}
  r: {value: 3 days, from: 2, to: 6, step: 1}
# Any model, or the name of a model file beside this one.
model:
  kind: blocks
  system: parallel(A, B)
  each: {failure_rate: lambda, repair_time: r}
# A part names a quantity and never holds an answer. `symrel derive MODEL` lists the quantities.
parts:
  - {ask: unavailability, text: "For what share of the time are both pumps down?"}
  - {ask: frequency, text: "How often does that begin?", unit: /year, points: 2}

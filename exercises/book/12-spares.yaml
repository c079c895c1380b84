title:
  en: How many in parallel?
  pt: Quantos em paralelo?
statement:
  en: Equal, independent fans of reliability $R$ = {R} work in parallel, and one is enough.
  pt: Ventiladores iguais e independentes, de fiabilidade $R$ = {R}, funcionam em paralelo, e basta um.
figure: false
parameters:
  R: {value: 0.7, from: 0.55, to: 0.85, step: 0.02}
  goal: {value: 0.999, choices: [0.995, 0.999, 0.9995]}
  n: 2
model:
  kind: blocks
  system: parallel(F)
  components:
    F: {reliability: R, copies: n}
parts:
  - ask: reliability
    solve: {for: n, at_least: goal}
    text:
      en: How many are needed for a reliability of at least {goal}?
      pt: Quantos são necessários para uma fiabilidade de pelo menos {goal}?
  - ask: reliability
    solve: {for: R, at_least: goal}
    text:
      en: How reliable would each have to be for two to reach it?
      pt: Que fiabilidade teria de ter cada um para que dois a atingissem?

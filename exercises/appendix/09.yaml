title:
  en: From a diagram to an expression
  pt: Do diagrama à expressão
reference:
  en: Appendix problem 9; problem 5 in the 2013 edition.
  pt: Problema 9 do apêndice; problema 5 na edição de 2013.
statement:
  en: The components of each system fail independently. Write $R_a$ for the reliability of component a, and so on.
  pt: >-
    Os componentes de cada sistema avariam de forma independente. Designe por $R_a$ a fiabilidade do componente a, e
    assim por diante.
note:
  en: The book's figure is not available. This wiring is a stand-in that fits the book's labels and data.
  pt: A figura do livro não está disponível. Estas ligações substituem-na, com as designações e os dados do livro.
parameters:
  R: {value: 0.9, from: 0.7, to: 0.9, step: 0.01}
model:
  kind: blocks
  system: a
parts:
  - id: a-expression
    label: a.1
    ask: reliability
    model: {system: &a "parallel(series(a, parallel(b, c), d), e)"}
    text:
      en: Write the reliability in terms of those of the components.
      pt: Escreva a fiabilidade em função das dos componentes.
  - id: a-value
    label: a.2
    ask: reliability
    answer: number
    model: {system: *a, each: {reliability: R}}
    text:
      en: Evaluate it with every component at $R$ = {R}.
      pt: Calcule-a com todos os componentes a $R$ = {R}.
  - id: b-expression
    label: b.1
    ask: reliability
    model: {system: &b "parallel(series(a, parallel(b, c, d), e), f)"}
    text:
      en: Write the reliability in terms of those of the components.
      pt: Escreva a fiabilidade em função das dos componentes.
  - id: b-value
    label: b.2
    ask: reliability
    answer: number
    model: {system: *b, each: {reliability: R}}
    text:
      en: Evaluate it with every component at $R$ = {R}.
      pt: Calcule-a com todos os componentes a $R$ = {R}.
  - id: c-expression
    label: c.1
    ask: reliability
    model: {system: &c "parallel(series(a, parallel(series(b, c), d), parallel(e, f)), g)"}
    text:
      en: Write the reliability in terms of those of the components.
      pt: Escreva a fiabilidade em função das dos componentes.
  - id: c-value
    label: c.2
    ask: reliability
    answer: number
    model: {system: *c, each: {reliability: R}}
    text:
      en: Evaluate it with every component at $R$ = {R}.
      pt: Calcule-a com todos os componentes a $R$ = {R}.
  - id: d-expression
    label: d.1
    ask: reliability
    model: {system: &d "series(A, parallel(B, C), parallel(D, series(E, F)))"}
    text:
      en: Write the reliability in terms of those of the components.
      pt: Escreva a fiabilidade em função das dos componentes.
  - id: d-value
    label: d.2
    ask: reliability
    answer: number
    model: {system: *d, each: {reliability: R}}
    text:
      en: Evaluate it with every component at $R$ = {R}.
      pt: Calcule-a com todos os componentes a $R$ = {R}.

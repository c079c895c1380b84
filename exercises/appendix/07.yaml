title:
  en: Five components
  pt: Cinco componentes
reference:
  en: Appendix problem 7; problem 3 in the 2013 edition.
  pt: Problema 7 do apêndice; problema 3 na edição de 2013.
statement:
  en: The components of the figure fail independently, and each has a reliability $R$ = {R}.
  pt: Os componentes da figura avariam de forma independente, e cada um tem uma fiabilidade $R$ = {R}.
note:
  en: The book's figure is not available. This wiring is a stand-in that fits the book's labels and data.
  pt: A figura do livro não está disponível. Estas ligações substituem-na, com as designações e os dados do livro.
parameters:
  R: {value: 0.80, from: 0.65, to: 0.92, step: 0.01}
model:
  kind: blocks
  system: parallel(series(1, 2, parallel(3, 4)), 5)
  each: {reliability: R}
parts:
  - ask: reliability
    text:
      en: Find the reliability of the system.
      pt: Calcule a fiabilidade do sistema.

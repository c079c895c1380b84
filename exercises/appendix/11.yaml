title:
  en: Three branches
  pt: Três ramos
reference:
  en: Appendix problem 11; problem 7 in the 2013 edition.
  pt: Problema 11 do apêndice; problema 7 na edição de 2013.
statement:
  en: The components of the figure fail independently, and each has a reliability $R$ = {R}.
  pt: Os componentes da figura avariam de forma independente, e cada um tem uma fiabilidade $R$ = {R}.
note:
  en: The book's figure is not available. This wiring is a stand-in that fits the book's labels and data.
  pt: A figura do livro não está disponível. Estas ligações substituem-na, com as designações e os dados do livro.
parameters:
  R: {value: 0.90, from: 0.7, to: 0.94, step: 0.01}
model:
  kind: blocks
  system: parallel(series(A, B), series(C, D, E), series(F, G))
  each: {reliability: R}
parts:
  - ask: reliability
    text:
      en: Find the reliability of the system.
      pt: Calcule a fiabilidade do sistema.

title:
  en: Two arrangements
  pt: Duas configurações
reference:
  en: Appendix problem 10; problem 6 in the 2013 edition.
  pt: Problema 10 do apêndice; problema 6 na edição de 2013.
statement:
  en: Five independent components can be arranged as system I or as system II.
  pt: Cinco componentes independentes podem ser ligados como no sistema I ou como no sistema II.
note:
  en: The book's figure is not available. This wiring is a stand-in that fits the book's labels and data.
  pt: A figura do livro não está disponível. Estas ligações substituem-na, com as designações e os dados do livro.
parameters:
  R: {value: 0.9, from: 0.7, to: 0.9, step: 0.01}
model:
  kind: blocks
  system: A
parts:
  - id: a-I
    ask: reliability
    model: {system: &I "parallel(series(A, B, C), series(D, E))"}
    text:
      en: Write the reliability of system I in terms of those of the components.
      pt: Escreva a fiabilidade do sistema I em função das dos componentes.
  - id: a-II
    ask: reliability
    model: {system: &II "series(parallel(A, D), B, parallel(C, E))"}
    text:
      en: Write the reliability of system II in terms of those of the components.
      pt: Escreva a fiabilidade do sistema II em função das dos componentes.
  - id: b-I
    ask: reliability
    answer: number
    model: {system: *I, each: {reliability: R}}
    text:
      en: Evaluate that of system I with every component at $R$ = {R}.
      pt: Calcule a do sistema I com todos os componentes a $R$ = {R}.
  - id: b-II
    ask: reliability
    answer: number
    model: {system: *II, each: {reliability: R}}
    text:
      en: Evaluate that of system II with every component at $R$ = {R}.
      pt: Calcule a do sistema II com todos os componentes a $R$ = {R}.
  - id: c
    ask: reliability
    instructor: true
    best: highest
    cases:
      I: {model: {system: *I, each: {reliability: R}}}
      II: {model: {system: *II, each: {reliability: R}}}
    text:
      en: Compare the two arrangements.
      pt: Compare as duas configurações.
    comment:
      en: >-
        Look for the cuts of one component: a system that has one can be no more reliable than that component, however
        much redundancy stands around it.
      pt: >-
        Procurem-se os cortes de um só componente: um sistema que tenha um não pode ser mais fiável do que esse
        componente, por muita redundância que haja à sua volta.
  - id: d
    ask: reliability
    figure: false
    model: {system: "series(A, B, C, D, E)", each: {reliability: R}}
    text:
      en: Find the reliability if every component is needed.
      pt: Calcule a fiabilidade se todos os componentes forem necessários.

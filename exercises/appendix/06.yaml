title: {en: Partial redundancy, pt: Redundância parcial}
reference:
  en: Appendix problem 6; problem 2 in the 2013 edition.
  pt: Problema 6 do apêndice; problema 2 na edição de 2013.
statement:
  en: A system is built from equal, independent components, each of reliability $R$ = {R}. Find its reliability in each case.
  pt: Um sistema é formado por componentes iguais e independentes, cada um com fiabilidade $R$ = {R}. Calcule a sua fiabilidade em cada caso.
parameters:
  R: {value: 0.9, from: 0.7, to: 0.96, step: 0.01}
model:
  kind: blocks
  system: k_of_n(2, 1, 2, 3, 4)
  each: {reliability: R}
parts:
  - ask: reliability
    text: {en: At least 2 out of 4 must work., pt: Têm de funcionar pelo menos 2 de 4.}
  - ask: reliability
    model: {system: "k_of_n(3, 1, 2, 3, 4)"}
    text: {en: At least 3 out of 4 must work., pt: Têm de funcionar pelo menos 3 de 4.}
  - ask: reliability
    model: {system: "k_of_n(2, 1, 2, 3, 4, 5)"}
    text: {en: At least 2 out of 5 must work., pt: Têm de funcionar pelo menos 2 de 5.}

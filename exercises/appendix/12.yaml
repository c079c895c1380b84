title:
  en: A bridge
  pt: Uma ponte
reference:
  en: Appendix problem 12; not in the 2013 edition.
  pt: Problema 12 do apêndice; não consta da edição de 2013.
statement:
  en: The components of the figure fail independently, and each has a reliability $R$ = {R}.
  pt: Os componentes da figura avariam de forma independente, e cada um tem uma fiabilidade $R$ = {R}.
note:
  en: The book's figure is not available. This wiring is a stand-in that fits the book's labels and data.
  pt: A figura do livro não está disponível. Estas ligações substituem-na, com as designações e os dados do livro.
parameters:
  R: {value: 0.99, from: 0.9, to: 0.99, step: 0.005}
model:
  kind: network
  source: in
  sink: out
  labels: {in: {pt: entrada}, out: {pt: saída}}
  links:
    - {component: A, between: [in, x]}
    - {component: B, between: [in, y]}
    - {component: C, between: [x, out]}
    - {component: D, between: [y, out]}
    - {component: E, between: [x, y]}
  each: {reliability: R}
# These change the number by less than the tolerance; a formula with one of them is still marked wrong.
harmless: [overlap_ignored, exact_for_approximate]
parts:
  - ask: reliability
    method: decomposition
    text:
      en: Find its reliability by reduction, conditioning on one component.
      pt: Calcule a sua fiabilidade por redução, condicionando a um componente.
  - ask: reliability
    method: cuts
    accuracy: approximate
    text:
      en: Find it as the sum over the minimal cuts.
      pt: Calcule-a pela soma sobre os cortes mínimos.

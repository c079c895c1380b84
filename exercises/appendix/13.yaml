title:
  en: Two branches over a mission
  pt: Dois ramos numa missão
reference:
  en: Appendix problem 13; problem 8 in the 2013 edition.
  pt: Problema 13 do apêndice; problema 8 na edição de 2013.
statement:
  en: >-
    The components of the figure fail independently, at the rates $lambda_1$ = {lambda_1}, $lambda_2$ = {lambda_2},
    $lambda_3$ = {lambda_3}, $lambda_4$ = {lambda_4}, and are not repaired. The mission lasts $t$ = {t}.
  pt: >-
    Os componentes da figura avariam de forma independente, às taxas $lambda_1$ = {lambda_1}, $lambda_2$ = {lambda_2},
    $lambda_3$ = {lambda_3}, $lambda_4$ = {lambda_4}, e não são reparados. A missão dura $t$ = {t}.
note:
  en: The book's figure is not available. This wiring is a stand-in that fits the book's labels and data.
  pt: A figura do livro não está disponível. Estas ligações substituem-na, com as designações e os dados do livro.
parameters:
  lambda_1: 1e-6 /h
  lambda_2: {value: 1e-4 /h, from: 8e-5, to: 1.6e-4, step: 1e-5}
  lambda_3: {value: 2e-4 /h, from: 1.5e-4, to: 3e-4, step: 1e-5}
  lambda_4: {value: 5e-5 /h, from: 3e-5, to: 7e-5, step: 1e-5}
  t: {value: 1000 h, from: 800, to: 1500, step: 100}
model:
  kind: blocks
  system: parallel(series(1, 2), series(3, 4))
# These change the number by less than the tolerance; a formula with one of them is still marked wrong.
harmless: [overlap_ignored, missing_component]
parts:
  - ask: reliability
    text:
      en: Find the reliability by reduction.
      pt: Calcule a fiabilidade por redução.
  - ask: reliability
    method: cuts
    accuracy: approximate
    text:
      en: Find it as the sum over the minimal cuts.
      pt: Calcule-a pela soma sobre os cortes mínimos.
  - ask: mttf
    text:
      en: Find the mean time to failure.
      pt: Calcule o tempo médio até à avaria.

title:
  en: Six systems
  pt: Seis sistemas
reference:
  en: Appendix problem 8; problem 4 in the 2013 edition.
  pt: Problema 8 do apêndice; problema 4 na edição de 2013.
statement:
  en: The components of each system fail independently. Find the reliability of each system.
  pt: Os componentes de cada sistema avariam de forma independente. Calcule a fiabilidade de cada sistema.
note:
  en: The book's figure is not available. This wiring is a stand-in that fits the book's labels and data.
  pt: A figura do livro não está disponível. Estas ligações substituem-na, com as designações e os dados do livro.
parameters:
  high: {value: 0.99, from: 0.95, to: 0.99, step: 0.01}
  low: {value: 0.89, from: 0.8, to: 0.9, step: 0.01}
  R_all: {value: 0.80, from: 0.7, to: 0.9, step: 0.01}
  weak: {value: 0.6, from: 0.5, to: 0.7, step: 0.05}
  Q_c: {value: 1e-2, choices: [1e-2, 2e-2, 3e-2]}
model:
  kind: blocks
  system: series(1, 2, parallel(3, 4, 5))
# These change the number by less than the tolerance; a formula with one of them is still marked wrong.
harmless: [overlap_ignored, missing_component, approximate_for_exact]
parts:
  - id: a
    ask: reliability
    model: {system: "series(1, 2, parallel(3, 4, 5))"}
    set: {R_1: high, R_2: 0.98, R_3: weak, R_4: 0.7, R_5: 0.8}
    text:
      en: "$R_1$ = {R_1}, $R_2$ = {R_2}, $R_3$ = {R_3}, $R_4$ = {R_4}, $R_5$ = {R_5}."
      pt: "$R_1$ = {R_1}, $R_2$ = {R_2}, $R_3$ = {R_3}, $R_4$ = {R_4}, $R_5$ = {R_5}."
  - id: b
    ask: reliability
    model: {system: "series(parallel(1, 2), 3, parallel(4, 5, 6))"}
    set: {R_1: high, R_2: high, R_3: 0.999, R_4: low, R_5: 0.92, R_6: 0.90}
    text:
      en: "$R_1$ = {R_1}, $R_2$ = {R_2}, $R_3$ = {R_3}, $R_4$ = {R_4}, $R_5$ = {R_5}, $R_6$ = {R_6}."
      pt: "$R_1$ = {R_1}, $R_2$ = {R_2}, $R_3$ = {R_3}, $R_4$ = {R_4}, $R_5$ = {R_5}, $R_6$ = {R_6}."
  - id: c
    ask: reliability
    model: {system: "series(1, 2, parallel(3, 4))"}
    set: {R_1: high, R_2: high, R_3: low, R_4: low}
    text:
      en: "$R_1$ = {R_1}, $R_2$ = {R_2}, $R_3$ = {R_3}, $R_4$ = {R_4}."
      pt: "$R_1$ = {R_1}, $R_2$ = {R_2}, $R_3$ = {R_3}, $R_4$ = {R_4}."
  - id: d
    ask: reliability
    model:
      system: parallel(series(1, parallel(2, 3), parallel(4, 5, 6)), 7)
      each: {reliability: R}
    set: {R: R_all}
    text:
      en: Every component has $R$ = {R}.
      pt: Todos os componentes têm $R$ = {R}.
  - id: e
    ask: reliability
    model: {system: "parallel(3, series(1, 2), 4)"}
    set: {R_1: high, R_2: high, R_3: low, R_4: low}
    text:
      en: "$R_1$ = {R_1}, $R_2$ = {R_2}, $R_3$ = {R_3}, $R_4$ = {R_4}."
      pt: "$R_1$ = {R_1}, $R_2$ = {R_2}, $R_3$ = {R_3}, $R_4$ = {R_4}."
  - id: f
    ask: reliability
    model:
      system: >-
        series(1, 2, parallel(series(3, 4, 5), series(6, 7)), parallel(8, 9), parallel(series(10, 11), 12),
        parallel(13, 14, 15), parallel(series(16, 17, 18), 19), parallel(20, 21))
      each: {unreliability: Q_d}
      components:
        1: {unreliability: Q_a}
        2: {unreliability: Q_a}
        13: {unreliability: Q_b}
        9: {unreliability: Q_c}
        10: {unreliability: Q_c}
        12: {unreliability: Q_c}
        18: {unreliability: Q_c}
    set: {Q_a: 1e-7, Q_b: 1e-1, Q_d: 1e-3}
    text:
      en: >-
        The unreliabilities are $Q_a$ = {Q_a} for 1 and 2, $Q_b$ = {Q_b} for 13, $Q_c$ = {Q_c} for 9, 10, 12 and 18,
        and $Q_d$ = {Q_d} for the rest. The book gives no value for 16, 17 and 19: {Q_d} is assumed.
      pt: >-
        As probabilidades de avaria são $Q_a$ = {Q_a} para 1 e 2, $Q_b$ = {Q_b} para 13, $Q_c$ = {Q_c} para 9, 10, 12
        e 18, e $Q_d$ = {Q_d} para os restantes. O livro não dá valor para 16, 17 e 19: admite-se {Q_d}.

course: {en: Reliability of Power Systems, pt: Fiabilidade de Sistemas de Energia}
title: {en: Example exam, pt: Exame de exemplo}
cover:
  duration: 2 h 30 min
  lines: [{en: Signature, pt: Assinatura}]
  rules:
    - bullets:
        - en: Answer in the box under each question, and go on overleaf if you need more room.
          pt: Responda na caixa por baixo de cada pergunta, e continue no verso se precisar de mais espaço.
        - en: Show your working. A result without it earns at most half of its marks.
          pt: Apresente os cálculos. Um resultado sem eles vale, no máximo, metade da cotação.
        - en: You may use a calculator, but no notes.
          pt: Pode usar calculadora, mas não apontamentos.
        - en: Give results to four significant digits, with their units. A year is 8760 h.
          pt: Apresente os resultados com quatro algarismos significativos e com unidades. Um ano tem 8760 h.
hide: [references, notes, advice]
space: 5 cm
exercises:
  - {exercise: appendix/06, points: 4, space: 3 cm}
  - {exercise: book/25-parts-count, parts: [a, b, c], points: 5}
  - {exercise: appendix/12, parts: [a], points: 4, space: 14 cm}
  - {exercise: appendix/14, points: {a: 2, b: 1}, space: {a: 9 cm}}
  - {exercise: book/20-mttf, parts: [a, b], points: 4, space: {a: 9 cm}}

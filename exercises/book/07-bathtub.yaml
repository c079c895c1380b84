title:
  en: The bathtub curve
  pt: A curva da banheira
statement:
  en: >-
    With time in years, a component's hazard rate is $a*(3-2*t)$ up to 1, then $a$ up to 8, and $a*(t-7)$ after that,
    with $a$ = {a}.
  pt: >-
    Com o tempo em anos, a taxa de avarias de um componente é $a*(3-2*t)$ até 1, depois $a$ até 8, e $a*(t-7)$ daí em
    diante, com $a$ = {a}.
parameters:
  a: {value: 0.05, from: 0.03, to: 0.08, step: 0.01}
model:
  kind: lifetime
  hazard:
    - {hazard: a*(3-2*t), until: 1}
    - {hazard: a, until: 8}
    - {hazard: a*(t-7)}
parts:
  - ask: reliability
    answer: number
    set: {t: 5}
    text:
      en: Find its reliability at the age of 5.
      pt: Calcule a sua fiabilidade aos 5 anos.
  - ask: reliability
    answer: number
    set: {t: 10}
    text:
      en: Find its reliability at the age of 10.
      pt: Calcule a sua fiabilidade aos 10 anos.

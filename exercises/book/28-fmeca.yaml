title:
  en: Risk over time
  pt: O risco ao longo do tempo
statement:
  - en: >-
      A failure mode has severity {S} and detection {D}, and the intensity $lambda*beta*t^(beta-1)$ with $beta$ = {beta}
      and $lambda$ = {lambda} for time in hours.
    pt: >-
      Um modo de avaria tem severidade {S} e deteção {D}, e a intensidade $lambda*beta*t^(beta-1)$ com $beta$ = {beta} e
      $lambda$ = {lambda} para o tempo em horas.
  - bullets:
      - en: Its reliability $R$ is the chance of no failure in the next {Delta_t}.
        pt: A sua fiabilidade $R$ é a probabilidade de não haver avarias nas {Delta_t} seguintes.
      - en: The occurrence goes from 1 to 5 by $1-R$ in bands of 20 %.
        pt: A ocorrência vai de 1 a 5 segundo $1-R$, em faixas de 20 %.
  - table:
      headings: [{en: Grade, pt: Grau}, I, II, III, IV]
      rows:
        - - {en: By RPN, pt: Pelo RPN}
          - {en: from 75, pt: a partir de 75}
          - {en: from 50, pt: a partir de 50}
          - {en: from 25, pt: a partir de 25}
          - {en: otherwise, pt: de resto}
        - - {en: By reliability, pt: Pela fiabilidade}
          - {en: up to 25 %, pt: até 25 %}
          - {en: up to 50 %, pt: até 50 %}
          - {en: up to 75 %, pt: até 75 %}
          - {en: otherwise, pt: de resto}
parameters:
  beta: 1.81
  lambda: 3.6167e-6
  S: {value: 5, choices: [3, 4, 5]}
  D: {value: 3, choices: [1, 2, 3]}
  Delta_t: {value: 300 h, choices: [280, 290, 300, 310]}
model:
  kind: fmeca
  ages: [750 h, 1500 h, 3000 h, 4000 h]
  power_law: {shape: beta, scale: lambda}
  modes:
    F1: {severity: S, detection: D}
parts:
  - ask: reliability
    text:
      en: Find $R$ at the ages of 750, 1500, 3000 and 4000 h.
      pt: Calcule $R$ nas idades de 750, 1500, 3000 e 4000 h.
  - ask: rpn
    count: true
    text:
      en: Find the risk priority number at those ages.
      pt: Calcule o número de prioridade de risco nessas idades.
  - ask: grade
    set: {t: 1500 h}
    text:
      en: Which grade decides at 1500 h?
      pt: Que grau decide às 1500 h?
  - ask: fmeca
    instructor: true
    text:
      en: Plot both grades against the age, and say where they disagree.
      pt: Represente os dois graus em função da idade e diga onde discordam.

title:
  en: Do the units age?
  pt: As unidades envelhecem?
statement:
  - en: Seven repairable units were watched until $T$ = {T}, and failed at these ages.
    pt: Sete unidades reparáveis foram observadas até $T$ = {T} e avariaram nestas idades.
  - table:
      headings: [{en: Unit, pt: Unidade}, {en: Ages at failure (h), pt: Idades de avaria (h)}]
      rows:
        - [C1, "152, 312, 416, 676, 988, 1612"]
        - [C2, "52, 468, 832, 884, 936"]
        - [C3, "208, 520, 728, 780"]
        - [C4, "104, 260, 624"]
        - [C5, "1248, 1404"]
        - [C6, "1092, 1664"]
        - [C7, "572, 1352"]
  - en: Their failure intensity is $lambda*beta*t^(beta-1)$.
    pt: A sua intensidade de avaria é $lambda*beta*t^(beta-1)$.
parameters:
  T: {value: 2000 h, from: 1700, to: 2600, step: 25}
model:
  kind: failure_log
  units:
    C1: [152, 312, 416, 676, 988, 1612]
    C2: [52, 468, 832, 884, 936]
    C3: [208, 520, 728, 780]
    C4: [104, 260, 624]
    C5: [1248, 1404]
    C6: [1092, 1664]
    C7: [572, 1352]
parts:
  - ask: estimators
    answer: formula
    text:
      - en: For $k$ units with $n$ failures, at the ages $tau_i$, let
        pt: Para $k$ unidades com $n$ avarias, nas idades $tau_i$, seja
      - equation: S = \sum_{i=1}^n \ln(T/\tau_i)
      - en: Derive the maximum-likelihood estimators of $beta$ and $lambda$, in that order.
        pt: Deduza os estimadores de máxima verosimilhança de $beta$ e de $lambda$, por esta ordem.
  - ask: shape
    text:
      en: Estimate $beta$.
      pt: Estime $beta$.
  - ask: scale
    tolerance: 1%
    text:
      en: Estimate $lambda$, with time in hours.
      pt: Estime $lambda$, com o tempo em horas.
  - ask: shape-bounds
    text:
      en: Give the two-sided 90 % confidence bounds of $beta$.
      pt: Indique os limites de confiança bilaterais de $beta$, a 90 %.
  - ask: trend
    text:
      en: Find the χ² statistic that tests whether $beta$ is 1.
      pt: Calcule a estatística χ² que testa se $beta$ é 1.

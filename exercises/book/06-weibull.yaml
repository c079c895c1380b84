title:
  en: From reliability to hazard
  pt: Da fiabilidade à taxa de avarias
statement:
  en: A component has the Weibull reliability $exp(-(t/eta)^beta)$.
  pt: Um componente tem a fiabilidade de Weibull $exp(-(t/eta)^beta)$.
model:
  kind: lifetime
  reliability: exp(-(t/eta)^beta)
parts:
  - ask: hazard
    text:
      en: Derive its hazard rate.
      pt: Deduza a sua taxa de avarias.
  - ask: mttf
    form: {evaluated: true}
    text:
      en: Derive its mean life, with the gamma function.
      pt: Deduza a sua vida média, com a função gama.

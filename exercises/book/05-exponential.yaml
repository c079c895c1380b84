title:
  en: A constant hazard
  pt: Taxa de avarias constante
statement:
  en: A component has the constant hazard rate $lambda$.
  pt: Um componente tem a taxa de avarias constante $lambda$.
model:
  kind: lifetime
  hazard: lambda
parts:
  - ask: density
    text:
      en: Derive the density of its life.
      pt: Deduza a densidade da sua vida.
  - ask: mttf
    form: {evaluated: true}
    text:
      en: Derive its mean life.
      pt: Deduza a sua vida média.
  - ask: conditional
    text:
      en: It has survived to the age $T$. Derive the probability that it fails within a further $t$.
      pt: Sobreviveu até à idade $T$. Deduza a probabilidade de avariar num tempo adicional $t$.
  - ask: unreliability
    accuracy: approximate
    text:
      en: Approximate its unreliability for small $lambda*t$.
      pt: Aproxime a sua probabilidade de avaria para $lambda*t$ pequeno.

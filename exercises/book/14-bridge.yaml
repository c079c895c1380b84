title:
  en: The bridge
  pt: A ponte
statement:
  en: Five equal, independent components of reliability $R$ form a bridge.
  pt: Cinco componentes iguais e independentes, de fiabilidade $R$, formam uma ponte.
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
parts:
  - ask: reliability
    method: paths
    text:
      en: Derive its reliability from its minimal paths.
      pt: Deduza a sua fiabilidade a partir dos caminhos mínimos.
  - ask: birnbaum
    text:
      en: Derive the Birnbaum importance of A, B, C, D and E.
      pt: Deduza a importância de Birnbaum de A, B, C, D e E.

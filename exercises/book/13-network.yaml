title:
  en: A network that is not series and parallel
  pt: Uma rede que não é série-paralelo
statement:
  en: The components of the figure fail independently. An arrow marks a one-way link, and C serves two links.
  pt: >-
    Os componentes da figura avariam de forma independente. Uma seta assinala uma ligação de sentido único, e C serve
    duas ligações.
parameters:
  R: {value: 0.9, from: 0.75, to: 0.95, step: 0.01}
model:
  kind: network
  source: in
  sink: out
  labels: {in: {pt: entrada}, out: {pt: saída}}
  links:
    - {component: A, between: [in, u]}
    - {component: D, between: [in, v]}
    - {component: B, between: [u, w]}
    - {component: G, between: [w, out]}
    - {component: C, from: u, to: x}
    - {component: C, from: v, to: x}
    - {component: E, from: v, to: x}
    - {component: F, between: [x, out]}
# These change the number by less than the tolerance; a formula with one of them is still marked wrong.
harmless: [approximate_for_exact]
parts:
  - ask: paths
    text:
      en: List the minimal paths.
      pt: Indique os caminhos mínimos.
  - ask: cuts
    text:
      en: List the minimal cuts.
      pt: Indique os cortes mínimos.
  - ask: reliability
    method: "decomposition:A,C"
    text:
      en: Derive the reliability, conditioning on A and then on C.
      pt: Deduza a fiabilidade, condicionando a A e depois a C.
  - ask: reliability
    answer: number
    method: "decomposition:D"
    model: {each: {reliability: R}}
    text:
      en: Condition on D first, and evaluate with every component at $R$ = {R}.
      pt: Condicione primeiro a D e calcule com todos os componentes a $R$ = {R}.

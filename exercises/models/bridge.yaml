# Five equal components; E works both ways.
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
values: {R: 0.99}

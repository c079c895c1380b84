title:
  en: The hold-up tank
  pt: O tanque de retenção
statement:
  en: >-
    The pumps P1 (on) and P2 (off) fill a tank and the valve V (on) drains it, each at 0.6 m/h. The level starts at 0, and
    the controller acts as in the figure. P1, P2 and V fail at 0.004566, 0.005714 and 0.003125 per hour, and then stick
    on or off with equal chance. Nothing is repaired.
  pt: >-
    Um tanque tem três componentes: as bombas P1 e P2 enchem-no e a válvula V esvazia-o, a 0,6 m/h cada. No início, o nível
    é 0 e só o componente P2 está desligado; o controlador atua como na figura. P1, P2 e V avariam às taxas de 0,004566,
    0,005714 e 0,003125 por hora. Um componente que avaria fica preso, ligado ou desligado com igual probabilidade. Nada
    é reparado.
parameters:
  t: {value: 1000 h, from: 400, to: 1000, step: 50}
model:
  kind: process
  variable: {name: level, unit: m, initial: 0}
  components:
    P1: {flow: 0.6 m/h, state: on, failure_rate: 0.004566 /h}
    P2: {flow: 0.6 m/h, state: off, failure_rate: 0.005714 /h}
    V: {flow: -0.6 m/h, state: on, failure_rate: 0.003125 /h}
  thresholds:
    - {at: -1, commands: {P1: on, P2: on, V: off}}
    - {at: 0, commands: {P1: on, P2: off, V: on}}
    - {at: 1, commands: {P1: off, P2: off, V: on}}
  limits:
    overflow: {above: 3}
    dry-out: {below: -3}
  labels: {level: {pt: nível}, overflow: {pt: transbordo}, dry-out: {pt: esvaziamento}}
parts:
  - ask: time-to-limit
    states: [P2 on, V off]
    text:
      en: If P2 sticks on and V sticks off at the very start, how long does the tank take to overflow?
      pt: Se o componente P2 ficar preso ligado e V preso desligado logo no início, quanto tempo demora o tanque a transbordar?
  - ask: overflow
    simulate: 500000
    tolerance: 5%
    text:
      en: Estimate by simulation the probability of an overflow within {t}.
      pt: Estime por simulação a probabilidade de o tanque transbordar em {t}.
  - ask: dry-out
    simulate: 500000
    tolerance: 10%
    text:
      en: And that of a dry-out.
      pt: E a de secar.

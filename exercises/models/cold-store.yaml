kind: process
name: A cold store with a duty and a standby compressor
variable: {name: temperature, unit: °C, initial: 4, drift: 0.5 °C/h}
components:
  duty: {flow: -1.5 °C/h, state: off, life: "weibull(1.8, 3000 h)", stuck_on: 10%, repair_time: "lognormal(12 h, 0.6)"}
  standby: {flow: -0.8 °C/h, state: off, failure_rate: 2 /year, stuck_on: 10%, repair_time: 8 h}
thresholds:
  - {at: 3, when: falling, commands: {duty: off, standby: off}}
  - {at: 5, when: rising, commands: {duty: on}}
  - {at: 6, when: rising, commands: {standby: on}}
limits:
  thaw: {above: 10}
  frost: {below: -10}
maintenance:
  policy: serial
  reaction_time: 2 h
  emergency: {below: 2, above: 6}
values: {t: 1 year}

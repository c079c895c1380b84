title: {en: Equal components in series and in parallel, pt: Componentes iguais em série e em paralelo}
reference:
  en: Appendix problem 5; problem 1 in the 2013 edition.
  pt: Problema 5 do apêndice; problema 1 na edição de 2013.
statement:
  en: A system is built from $n$ equal, independent components, each of reliability $R$ = {R}.
  pt: Um sistema é formado por $n$ componentes iguais e independentes, cada um com fiabilidade $R$ = {R}.
parameters:
  R: {value: 0.9, from: 0.85, to: 0.95, step: 0.01}
  R_low: {value: 0.8, from: 0.65, to: 0.8, step: 0.01}
  n: 2
model:
  kind: blocks
  system: series(C)
  components:
    C: {reliability: R, copies: n}
parts:
  - ask: reliability
    text: {en: Find the reliability of two in series., pt: Calcule a fiabilidade de dois em série.}
  - ask: reliability
    model: {system: parallel(C)}
    text: {en: Find the reliability of two in parallel., pt: Calcule a fiabilidade de dois em paralelo.}
  - ask: reliability
    table: {over: n, from: 1, to: 10, plot: true}
    text:
      en: Tabulate and plot the reliability of $n$ in series, for $n$ from 1 to 10. What does it show?
      pt: Faça a tabela e o gráfico da fiabilidade de $n$ em série, para $n$ de 1 a 10. O que mostram?
    comment:
      en: Each component added in series multiplies the reliability by $R$, so the system is worse than any of its parts, and tends to 0.
      pt: Cada componente acrescentado em série multiplica a fiabilidade por $R$; o sistema é pior do que qualquer das suas partes e tende para 0.
  - ask: reliability
    model: {system: parallel(C)}
    table: {over: n, from: 1, to: 10, plot: true}
    text:
      en: Do the same for $n$ in parallel.
      pt: Faça o mesmo para $n$ em paralelo.
    comment:
      en: Each component added in parallel multiplies the unreliability by $1-R$. The first spare gains the most, and each further one gains less.
      pt: Cada componente acrescentado em paralelo multiplica a probabilidade de avaria por $1-R$. A primeira reserva dá o maior ganho, e cada uma das seguintes dá menos.
  - ask: reliability
    set: {R: R_low}
    table: {over: n, from: 1, to: 10, plot: true}
    cases:
      series: {label: {en: Series, pt: Série}}
      parallel: {label: {en: Parallel, pt: Paralelo}, model: {system: parallel(C)}}
    text:
      en: Repeat both tables with $R$ = {R_low}, and compare.
      pt: Repita as duas tabelas com $R$ = {R_low} e compare.
    comment:
      en: With worse components the series system falls much faster, while the parallel one needs only a few more of them to reach the same reliability.
      pt: Com componentes piores, o sistema em série decai muito mais depressa, enquanto ao paralelo bastam mais alguns para atingir a mesma fiabilidade.

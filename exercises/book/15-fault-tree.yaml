title:
  en: A dark room
  pt: Uma sala às escuras
statement:
  en: >-
    A room is dark (T) if its lamp is broken (A) or the power is lost (P). The power is lost if the fuse blows (B) or
    the mains fail (C). The three causes are independent, with $Q_A$ = {Q_A}, $Q_B$ = {Q_B} and $Q_C$ = {Q_C}.
  pt: >-
    Uma sala fica às escuras (T) se a lâmpada fundir (A) ou faltar a energia (P). Falta a energia se o fusível fundir
    (B) ou a rede falhar (C). As três causas são independentes, com $Q_A$ = {Q_A}, $Q_B$ = {Q_B} e $Q_C$ = {Q_C}.
parameters:
  Q_A: {value: 0.1, from: 0.06, to: 0.2, step: 0.02}
  Q_B: {value: 0.05, from: 0.05, to: 0.12, step: 0.01}
  Q_C: {value: 0.04, from: 0.04, to: 0.09, step: 0.01}
model:
  kind: fault_tree
  top: T
  gates: {T: "or(A, P)", P: "or(B, C)"}
parts:
  - ask: unreliability
    text:
      en: Find the probability that the room is dark.
      pt: Calcule a probabilidade de a sala ficar às escuras.
  - ask: cuts
    model: &torch
      gates: {T: "and(L, M)", L: "or(A, B, C)", M: "or(D, C)"}
    text:
      en: A second lamp (D), with no fuse, is fed from the same mains. List the minimal cuts.
      pt: Uma segunda lâmpada (D), sem fusível, é alimentada pela mesma rede. Indique os cortes mínimos.
  - ask: unreliability
    model: *torch
    set: {Q_D: Q_A}
    text:
      en: Find the probability of darkness now, with $Q_D$ = {Q_D}.
      pt: Calcule agora a probabilidade de escuridão, com $Q_D$ = {Q_D}.

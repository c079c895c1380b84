# Two repairable components in series; with no data they stay symbolic.
kind: blocks
system: series(1, 2)

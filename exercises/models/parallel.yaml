# Two repairable components in parallel; with no data they stay symbolic.
kind: blocks
system: parallel(1, 2)

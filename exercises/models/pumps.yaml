# Two of three pumps must run, behind one valve. One crew repairs them, the valve first.
kind: blocks
system: series(valve, k_of_n(2, pump))
components:
  valve: {failure_rate: 0.2 /year, repair_time: 4 h}
  pump: {failure_rate: 3 /year, repair_time: 2 days, copies: 3}
crews: 1

kind: fault_tree
top: dark
gates: {dark: "or(lamp, power)", power: "and(grid, battery)"}
events: {lamp: 0.01, grid: 0.1, battery: q}

# A discrete chain, by columns: entry (i, j) is the step from j to i.
kind: markov
time: discrete
states: [first, second]
matrix: [[1/2, 1/4], [1/2, 3/4]]

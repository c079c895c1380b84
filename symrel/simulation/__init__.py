"""Monte Carlo of systems and chains, and the simulation of processes."""

"""Probability, distributions, lifetimes and records: what comes before systems."""

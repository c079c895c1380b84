"""LTI 1.3 Advantage: launches from a learning platform, its rosters, and the grades that go back to it."""

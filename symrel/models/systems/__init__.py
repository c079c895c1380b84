"""Systems of components, whose structure says which must work."""

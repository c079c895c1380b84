"""Text to mathematics. Nothing that a user types is ever evaluated as code."""

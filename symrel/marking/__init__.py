"""Marks an answer against a key."""

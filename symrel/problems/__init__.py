"""Exercises: their files, their variants, and the solution and key of each part."""

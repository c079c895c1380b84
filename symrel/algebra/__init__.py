"""Exact rational functions, ball arithmetic, leading order, textbook form and units."""

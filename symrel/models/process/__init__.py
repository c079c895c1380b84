"""Dynamic reliability: a variable that its components move, and a controller."""

"""The bundled exercises and models."""

"""The public functions, and the worker pool."""

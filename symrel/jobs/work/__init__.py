"""What the jobs do once they are in a worker."""

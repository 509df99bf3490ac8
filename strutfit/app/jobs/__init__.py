"""What runs in a worker process: each job calls the public API, and says what to draw."""

"""What a server process runs on: protocols, workers, background jobs, logs and metrics."""

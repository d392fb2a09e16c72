"""The dashboard's background work: the queue, and what its jobs do."""

"""Traffic without an upload: the samples, OR-Library and the generator."""

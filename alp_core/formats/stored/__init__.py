"""What users save and open again, under a format version."""

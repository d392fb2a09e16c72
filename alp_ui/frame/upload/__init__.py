"""An upload: reading it, saying what was understood, and reading it another way."""

"""Graph formats, one module each."""

"""Compiled scanning and printing of text, shared by the formats: no Python object for a line or a number."""

"""Packed texts. Pickled graphs name `texts` by this path, so it stands apart from `formats.text`."""

"""From bytes to fields: decoding, tables, numbers and the compiled scanners."""

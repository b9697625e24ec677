"""Files that ask questions of a graph: terminals, pairs and operations."""

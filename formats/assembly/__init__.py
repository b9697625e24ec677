"""What the readers share to make a graph of a file's arcs, attributes, rotations or faces."""

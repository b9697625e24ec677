"""What answering in NetworkX's own terms takes: its backend, and Python's numbers at any precision."""

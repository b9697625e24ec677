"""Cuts, flow values and shortest paths in a graph that changes (section 5 of the paper)."""

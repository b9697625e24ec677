"""Shortest paths over plain arcs and distance matrices."""

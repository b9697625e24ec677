"""Finds an embedding for a graph that came without one."""

"""Cuts that no one pair of terminals defines: the global minimum cut, and the Gomory-Hu tree."""

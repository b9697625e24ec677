"""Cycle separators, and the recursion that turns them into an r-partition."""

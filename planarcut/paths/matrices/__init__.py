"""Distance matrices of plane pieces: Klein's algorithm makes them, and FR-Dijkstra reads them."""

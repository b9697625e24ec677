"""What `segment` reads and writes."""

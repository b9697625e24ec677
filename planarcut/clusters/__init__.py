"""The r-partition, dense distance graphs, and cuts and flows over them."""

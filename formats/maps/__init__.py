"""Road networks, GIS layers and cost rasters, and where on the earth they lie."""

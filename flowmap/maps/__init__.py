"""Flow-pattern maps as shapely regions, and their plots."""

"""Flow-pattern maps. A map's `Answer` holds the void fraction and the regime."""

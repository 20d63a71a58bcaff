"""Models against tables: classifying rows, ranking models, and fitting them."""

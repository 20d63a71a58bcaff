"""The evidence for each model: `python -m validation` rewrites the tables in the docs."""

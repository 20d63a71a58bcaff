"""The project's figures: `python -m figures` redraws them."""

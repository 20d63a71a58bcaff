"""Condensation models. Each gives a `Law`, which `law.condense` closes with dT or q."""

"""Condensation models. Each gives a `Law`, which `job` closes with dT or q."""

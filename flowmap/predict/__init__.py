"""Validate, broadcast, call a kernel, and wrap the result."""

"""The physics of flowmap: functions on SI floats, compiled by Numba on first use.

This package is private. `flowmap.jit` is the way to call a model from your own compiled code.
"""

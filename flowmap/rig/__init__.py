"""Reduce a test rig's readings to h, with its uncertainty."""

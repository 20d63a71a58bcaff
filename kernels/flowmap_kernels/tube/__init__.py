"""Marching along a tube. Models are called by address, so this is compiled once for all of them."""

"""Compiling kernels, keeping them on disk, and running them over arrays. No physics."""

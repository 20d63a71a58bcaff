"""Frictional pressure gradients, in Pa/m."""

"""Positivity: some vertices in, and out the cone of coefficients that a causal, unitary completion can give."""

"""Integrals over N-body phase space."""

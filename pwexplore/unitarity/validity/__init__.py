"""Measured limits, each with the energy at which unitarity fails at its ends."""

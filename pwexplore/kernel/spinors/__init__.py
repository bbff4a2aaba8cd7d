"""Amplitudes as polynomials in spinor brackets, and the Y-basis."""

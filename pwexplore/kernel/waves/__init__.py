"""Waves of definite J: the J-basis, its metric, and ways to make it orthogonal."""

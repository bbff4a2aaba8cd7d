"""A Lagrangian in, bounds out: the matrix T, and every view of it."""

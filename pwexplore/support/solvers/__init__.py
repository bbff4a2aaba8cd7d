"""Cones: conic programmes in floating point, and polyhedra in whole numbers."""

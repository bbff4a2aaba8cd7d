"""Fields, gauge groups and operator text in, a vertex out."""

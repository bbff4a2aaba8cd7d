"""A cone as inequalities."""

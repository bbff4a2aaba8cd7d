"""The panels of the Partial waves view."""

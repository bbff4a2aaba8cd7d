"""The panels of the Operators view."""

"""The panel that says what is bounded, with its cards and its help."""

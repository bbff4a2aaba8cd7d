"""Tables of measured limits: a source becomes a grid of text, and one of its columns becomes the limits."""

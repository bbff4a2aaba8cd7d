"""The files that users bring, read into names and values."""

"""Operator text: read into a tree, spelled out, expanded into terms, and printed."""

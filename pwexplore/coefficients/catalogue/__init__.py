"""The named operators: their entries, their spellings and the search."""

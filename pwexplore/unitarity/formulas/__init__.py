"""The blocks of T with symbols in them: cut into pieces, factored, compared and written out."""

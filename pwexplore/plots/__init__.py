"""Results in, charts and matplotlib figures out. Only `figures`, `paper` and `subspace` load matplotlib."""

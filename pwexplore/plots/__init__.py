"""Results in, charts and matplotlib figures out. Only `figures`, `matplotlib_drawing` and `subspace` load matplotlib."""

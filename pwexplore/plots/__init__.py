"""Results in, charts and matplotlib figures out. A chart is plain data, and loads no matplotlib."""

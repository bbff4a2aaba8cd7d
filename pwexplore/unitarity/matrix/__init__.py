"""T, its blocks and their spectra. Start at `transitions`."""

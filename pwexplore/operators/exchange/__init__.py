"""Terms with three fields, which scatter by exchange. Start at `amplitudes`."""

"""Values that hold symbols: reading them, and the model that they make."""

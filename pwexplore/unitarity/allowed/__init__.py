"""T as a function of a model's parameters, and the set of them that it allows."""

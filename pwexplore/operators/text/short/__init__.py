"""Short and typeset text, spelled out step by step: marks, placement, and then spelling, which calls the rest."""

"""What users bring in, a Lagrangian out: the catalogue, names, flavour assumptions and WCxf."""

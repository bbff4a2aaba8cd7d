"""No physics: errors, limits, progress, exact numbers, reading text, printing and tables."""

"""What `pw.bounds` returns: the bound, its waves and their tables."""

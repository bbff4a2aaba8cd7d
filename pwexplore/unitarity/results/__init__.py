"""What the public calls return. Each is a view of T."""

"""The settings, how they change, how they are stored, and the jobs that they start."""

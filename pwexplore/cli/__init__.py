"""The `pwexplore` command, its arguments, and the server."""

from .command import main

__all__ = ["main"]

"""The charts of a bound."""

from .views import AXES, VIEWS, bounds_chart

__all__ = ["AXES", "VIEWS", "bounds_chart"]

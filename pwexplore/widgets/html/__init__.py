"""Markup, controls and drawings, as HTML."""

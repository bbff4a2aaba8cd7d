"""Inputs and right answers that several tests share."""

import json
from pathlib import Path

import numpy as np
import sympy as sp

import pwexplore as pw

REFERENCE = json.loads(Path(__file__).with_name("reference.json").read_text())


def formula(text):
    """An expected value, written in a test."""
    return sp.sympify(text, locals={"s": pw.s})


def full_warsaw():
    """A `wilson.Wilson` with a seeded random value for every Warsaw coefficient."""
    import wilson

    random = np.random.default_rng(0)
    sectors = wilson.wcxf.Basis["SMEFT", "Warsaw"].sectors.values()
    values = {
        name: 1e-7 * (random.normal() if (about or {}).get("real") else complex(*random.normal(size=2)))
        for sector in sectors
        for name, about in sector.items()
    }
    return wilson.Wilson(values, 1000, "SMEFT", "Warsaw")

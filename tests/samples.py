"""Inputs and right answers that several tests share."""

import json
from pathlib import Path

import numpy as np
import sympy as sp

import pwexplore as pw

ALL_STATES = json.loads(Path(__file__).with_name("reference-all-states.json").read_text())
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


def two_doublets(*couplings):
    """The terms of -V for two Higgs doublets, with the symbols l1 to l5 or with the given values."""
    l1, l2, l3, l4, l5 = couplings or sp.symbols("l1:6", real=True)
    texts = {"(H† H)²": l1 / 2, "(P† P)²": l2 / 2, "(H† H)(P† P)": l3, "(H† P)(P† H)": l4, "(H† P)² + h.c.": l5 / 2}
    return {pw.operator(text, "P: scalar su2=2 hypercharge=1/2"): -value for text, value in texts.items()}

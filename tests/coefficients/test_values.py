"""Values as papers and programs write them."""

import pytest
import sympy as sp

import pwexplore as pw


@pytest.mark.parametrize("text", ["1.5D-3", "1.5d-03", "0.15D-02", "15D-4", "1,5D-3", "１.５e−３", "¾ * 2e-3"])
def test_numbers_as_programs_and_pdfs_write_them(text):
    assert pw.bounds({"phiD": text}).coefficient == sp.Rational(3, 2000)

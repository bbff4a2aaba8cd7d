"""A condition as a paper would print it: common factors outside, and quadratic forms as sums of squares."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import sympy as sp
from flint import fmpq

from ...coefficients.models.symbolic import FlavourMatrix
from ...support import linear
from ...support.scalars import s, to_sympy
from ...support.sheet import Formula
from .checks import check_formula
from .conditions import Condition, PieceMatrix
from .decimals import decimal_inequality, has_long_numbers, in_decimals
from .polynomials import Polynomial, Variable, VariableProduct, expression
from .printers import Notation, SumOfSquares

_LARGEST_SHOWN = 4  # rows of a matrix that is written out
_LONGEST_SHOWN = 80  # its terms
_LONGEST_SQUARE = 10  # terms of a polynomial that is tested for being a square


class Square(NamedTuple):
    """`weight` |`base`|²."""

    weight: sp.Rational
    base: sp.Expr
    real: bool

    @property
    def value(self) -> sp.Expr:
        return self.weight * self.base**2 if self.real else self.root**2

    @property
    def root(self) -> sp.Expr:
        """With its constant outside the bars."""
        scale, rest = self.base.as_independent(*self.base.free_symbols - {s}, as_Add=False)
        return sp.sqrt(self.weight) * abs(scale) * sp.Abs(rest, evaluate=False)


class Written(NamedTuple):
    strength: sp.Expr | None
    inequality: Formula


def written(condition: Condition, notation: Notation) -> Written:
    found = _written(condition, notation)
    if found.strength is None:
        return found
    check_formula(condition, found.strength)
    if has_long_numbers(found.strength):
        return Written(found.strength, decimal_inequality(found.strength, notation))
    return found


def _written(condition: Condition, notation: Notation) -> Written:
    common, root = _common_scale(condition.variables), condition.root
    if root is None:
        return Written(None, _matrix_inequality(condition, common, notation))
    if condition.matrix.signed and (root.centre or not root.radicand):
        size, inside = _root(root.centre, root.radicand, root.sign, common, degree=1)
        return Written((size * common) ** 2 * inside**2, _size_inequality(size * common, inside, notation))
    form = root.radicand if condition.matrix.signed else root.centre
    if root.radicand and not condition.matrix.signed:
        size, inside = _root(root.centre, root.radicand, root.sign, common, degree=2)
    elif len(squares := _squares(form, common)) == 1:
        size = sp.sqrt(squares[0].weight) * common
        return Written(squares[0].value * common**2, _size_inequality(size, squares[0].base, notation))
    else:
        size, inside = _without_phases(_quadratic(form, common)).as_content_primitive()
        if not condition.linear and len(form) <= _LONGEST_SQUARE and (base := _square_root(inside)):
            return Written(size * common**2 * inside, _size_inequality(sp.sqrt(size) * common, base, notation))
    short = inside
    for each in notation.matrices:
        short = _with_sum_of_squares(short, each)
    shown = notation.show(short)
    if short.is_Add:
        shown = Formula(f"({shown.text})", rf"\left({shown.latex}\right)")
    return Written(size * common**2 * inside, _strength_inequality(size * common**2, shown, notation))


def normalised(matrix: PieceMatrix, common: sp.Expr = sp.S.One) -> sp.Matrix:
    """The Hermitian matrix in SymPy, with each variable divided by `common`."""
    weights = [to_sympy(each) for each in matrix.weights]

    def entry(a: int, b: int) -> sp.Expr:
        return sp.sqrt(weights[a] * weights[b]) * expression(matrix.entries[a][b], common)

    return sp.Matrix(len(weights), len(weights), entry)


def _common_scale(variables: Sequence[Variable]) -> sp.Expr:
    scales = {each.scale for each in variables if not each.bare}
    if len(scales) == 1:
        return scales.pop()
    powers = [each.as_powers_dict() for each in scales]
    return s ** min(each[s] for each in powers) * sp.pi ** min(-1, max(each[sp.pi] for each in powers))


def _root(centre: Polynomial, radicand: Polynomial, sign: int, common: sp.Expr, degree: int) -> tuple[sp.Expr, sp.Expr]:
    """A rational number, and the root divided by it and by `common`, which leaves whole coefficients."""
    middle = expression(centre, common)
    under = _quadratic(radicand, common) if degree == 1 else expression(radicand, common)
    contents = [middle.as_content_primitive()[0] ** 2] + ([under.as_content_primitive()[0]] if radicand else [])
    size = sp.sqrt(sp.gcd_list(contents)).as_coeff_Mul()[0]
    if degree == 1 and _opens_with_minus(middle):
        middle, sign = -middle, -sign
    squares = _squares(radicand, common) if degree == 1 else []
    if len(squares) == 1:
        return size, middle / size + sign * squares[0].root / size
    return size, middle / size + sign * sp.sqrt(sp.Add(*(each / size**2 for each in sp.Add.make_args(under))))


def _quadratic(form: Polynomial, common: sp.Expr) -> sp.Expr:
    squares = _squares(form, common)
    return sp.Add(*(each.value for each in squares)) if squares else expression(form, common)


def _squares(form: Polynomial, common: sp.Expr) -> list[Square]:
    """A quadratic form with its squares completed, or nothing where that does not make it shorter."""
    if any(len(term.variables) > 2 for term in form):
        return []
    table: dict[Variable, dict[Variable, fmpq]] = {}
    for factor, imaginary, (a, b) in form:
        if imaginary or (a.bar is not None and a.bar == b.bar):
            return []
        # The entry [u][v] multiplies conj(u) v.
        places = [(u.plain, v) for u, v in ((a, b), (b, a)) if u.bar is not False and not v.bar]
        for u, v in places:
            table.setdefault(u, {})[v] = table.get(u, {}).get(v, 0) + factor / len(places)
    squares, length = [], 0
    for pivot in sorted(table, key=lambda each: (len(table[each]), str(each.symbol))):
        row = {each: value for each, value in table[pivot].items() if value}
        if not row:
            continue
        if row.get(pivot, 0) <= 0:
            return []
        for u, x in row.items():
            for v, y in row.items():
                table[u][v] = table[u].get(v, 0) - x * y / row[pivot]
        whole = dict(zip(row, linear.primitive(list(row.values())), strict=True))
        base = expression(tuple(VariableProduct(fmpq(x), False, (each,)) for each, x in whole.items()), common)
        base = -base if _opens_with_minus(base) else base
        squares.append(Square(to_sympy(row[pivot]) / whole[pivot] ** 2, base, all(v.bar is None for v in row)))
        length += len(row)
    return squares if length <= len(form) else []


def _without_phases(form: sp.Expr) -> sp.Expr:
    """A phase leaves cos² + sin² behind."""
    if not form.has(sp.sin):
        return form
    replaced = sp.expand_mul(form.xreplace({each**2: 1 - sp.cos(*each.args) ** 2 for each in form.atoms(sp.sin)}))
    return min(form, replaced, key=sp.count_ops)


def _square_root(value: sp.Expr) -> sp.Expr | None:
    """That of a polynomial which is a square, such as |y|² z²."""
    powers = sp.factor(value).as_powers_dict()
    if any(power % 2 for power in powers.values()):
        return None
    return sp.Mul(*(base ** (power // 2) for base, power in powers.items()))


def _opens_with_minus(value: sp.Expr) -> bool:
    return bool(value.as_ordered_terms()[0].as_coeff_Mul()[0] < 0)


def _product(notation: Notation, *parts: sp.Expr | Formula) -> Formula:
    shown = [each if isinstance(each, Formula) else notation.show(each) for each in parts if each != 1]
    return Formula(" ".join(each.text for each in shown), r"\,".join(each.latex for each in shown))


def _size_inequality(scale: sp.Expr, value: sp.Expr | Formula, notation: Notation) -> Formula:
    """As in 3 |c| s ≤ 8π, where `scale` is 3 s / 8π and the `value` is c. A formula is a size already."""
    if not isinstance(value, Formula):
        factor, rest = sp.factor_terms(value, clear=False).as_independent(*notation.labels, as_Add=False)
        if rest.is_Symbol or isinstance(rest, sp.Abs | sp.conjugate):
            scale, value = scale * abs(factor), rest if rest.is_Symbol else rest.args[0]
        elif rest.is_Add and factor.is_positive:
            scale, value = scale * factor, rest
    number, energy = scale.as_independent(s, as_Add=False)
    whole = (1 / number).as_coeff_Mul()[0].q
    if isinstance(value, Formula):
        left = _product(notation, sp.Integer(whole), value, energy)
    elif value.is_number:
        left = notation.show(whole * abs(value) * energy)
    else:
        left = _product(notation, sp.Integer(whole), _size(value, notation, grouped=whole * energy != 1), energy)
    limit = notation.show(sp.together(whole / number))
    return Formula(f"{left.text} ≤ {limit.text}", rf"{left.latex} \le {limit.latex}")


def _size(value: sp.Expr, notation: Notation, *, grouped: bool) -> Formula:
    """A sum of squares needs no bars."""
    if not value.xreplace({each: sp.Dummy(real=True) for each in notation.real}).is_extended_nonnegative:
        unbarred = (each.args[0] if isinstance(each, sp.Abs) else each for each in sp.Mul.make_args(value))
        return notation.show(sp.Abs(sp.Mul(*unbarred), evaluate=False))
    shown = notation.show(value)
    return Formula(f"({shown.text})", rf"\left({shown.latex}\right)") if grouped and value.is_Add else shown


def _strength_inequality(scale: sp.Expr, form: Formula, notation: Notation) -> Formula:
    """As in 3 s³ Σ|C|² / (16384 π⁴) ≤ 1."""
    numerator, denominator = scale.as_numer_denom()
    below = "" if denominator == 1 else f" / ({notation.show(denominator).text})"
    text, latex = _product(notation, numerator, form).text, _product(notation, scale, form).latex
    return Formula(f"{text}{below} ≤ 1", rf"{latex} \le 1")


def _with_sum_of_squares(form: sp.Expr, matrix: FlavourMatrix) -> sp.Expr:
    """With Σ|C_pr|² in place of the terms that add up to a multiple of it."""
    bare = [each.args[0] if isinstance(each, sp.conjugate) else each for each in matrix.entries if each]
    if not bare or not all(each.is_Symbol for each in bare):
        return form
    counts, own, factors = Counter(bare), [], {}
    for term in sp.Add.make_args(form):
        factor, rest = term.as_independent(*counts, as_Add=False)
        for symbol in (each for each in rest.free_symbols if each in counts):
            if rest not in (symbol**2, sp.Abs(symbol, evaluate=False) ** 2) or symbol in factors:
                return form
            own.append(term)
            factors[symbol] = factor / counts[symbol]
    if len(factors) < len(counts) or len(set(factors.values())) > 1:
        return form
    return form - sp.Add(*own) + factors[bare[0]] * SumOfSquares(matrix.symbol)


def _ratio(value: sp.Expr, other: sp.Expr, real: frozenset[sp.Symbol]) -> sp.Expr | None:
    """The constant by which two polynomials differ, if they do."""
    if not other or value.free_symbols != other.free_symbols:
        return None
    a, b = (_expanded(each, real) for each in (value, other))
    weight, term = sp.Add.make_args(b)[0].as_independent(*b.free_symbols, as_Add=False)
    ratio = a.coeff(term) / weight
    return ratio if ratio.is_number and sp.expand(a - ratio * b) == 0 else None


def _expanded(value: sp.Expr, real: frozenset[sp.Symbol]) -> sp.Expr:
    plain = value.replace(sp.Abs, lambda each: sp.sqrt(each * each.conjugate()))
    return sp.expand(plain).xreplace({each.conjugate(): each for each in real})


def _matrix_inequality(condition: Condition, common: sp.Expr, notation: Notation) -> Formula:
    matrix, size = condition.matrix, len(condition.matrix.weights)
    if size > _LARGEST_SHOWN or sum(len(entry) for row in matrix.entries for entry in row) > _LONGEST_SHOWN:
        words = f"a {size} × {size} matrix"
        return Formula(
            f"λmax({words}) ≤ 1", rf"\lambda_{{\max}}(\text{{a }}{size} \times {size}\text{{ matrix}}) \le 1"
        )
    entries = normalised(matrix, common)
    check_formula(condition, entries * common ** (1 if matrix.signed else 2), 2 if matrix.signed else 1)
    for each in (each for each in notation.matrices if each.entries.rows == size):
        if ratio := _multiple_of_square(entries * entries if matrix.signed else entries, each.entries, notation.real):
            c = notation.show(each.symbol)
            largest = Formula(f"λmax({c.text}† {c.text})", rf"\lambda_{{\max}}({{{c.latex}}}^{{\dagger}} {c.latex})")
            return _strength_inequality(ratio * common**2, largest, notation)
    if has_long_numbers(entries):
        content, shown = sp.S.One, entries.applyfunc(in_decimals)
    else:
        content = sp.gcd_list([each.as_content_primitive()[0] for each in entries if each])
        shown = (entries / content).applyfunc(sp.factor_terms)
    rows = [[notation.show(each) for each in row] for row in shown.tolist()]
    text = "[" + "; ".join(", ".join(each.text for each in row) for row in rows) + "]"
    body = r" \\ ".join(" & ".join(each.latex for each in row) for row in rows)
    latex = rf"\begin{{pmatrix}}{body}\end{{pmatrix}}"
    if matrix.signed:
        return _size_inequality(content * common, Formula(f"|λ|max{text}", rf"|\lambda|_{{\max}}{latex}"), notation)
    return _strength_inequality(content * common**2, Formula(f"λmax{text}", rf"\lambda_{{\max}}{latex}"), notation)


def _multiple_of_square(square: sp.Matrix, c: sp.Matrix, real: frozenset[sp.Symbol]) -> sp.Expr | None:
    """The constant that makes C†C, CC† or a transpose of those into `square`. All four share their eigenvalues."""
    if ratio := _ratio(square.trace(), (c.H * c).trace(), real):
        for each in (c.H * c, c * c.H, (c.H * c).T, (c * c.H).T):
            if all(_expanded(entry, real) == 0 for entry in square - ratio * each):
                return ratio
    return None

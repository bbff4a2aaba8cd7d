"""Text and tables as LaTeX that pdflatex compiles with amsmath alone, and that fits the page of an article."""

import math
import re
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import groupby, zip_longest

_GREEK_NAMES = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho varsigma sigma tau"
GREEK = dict(zip("αβγδεζηθικλμνξπρςστυφχψω", f"{_GREEK_NAMES} upsilon phi chi psi omega".split(), strict=True))
GREEK |= {letter: GREEK[letter.lower()].capitalize() for letter in "ΓΔΘΛΞΠΣΥΦΨΩ"}
_IN_MATH = {letter: f"{{\\{name}}}" for letter, name in GREEK.items()}
_IN_MATH |= dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True))  # TeX has no command for these
_IN_MATH |= {mark: f"{{}}^{{{digit}}}" for digit, mark in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")}
_IN_MATH |= {"†": r"{}^{\dagger}", "…": r"{\dots}", "→": r"{\to}", "−": "{-}", "√": r"{\surd}", "≤": r"{\le}"}
_IN_MATH |= {"\\": r"{\backslash}", "<": "{<}", ">": "{>}", "|": "{|}", "^": r"{\wedge}", "~": r"{\sim}"}
_IN_MATH |= {mark: "{\\" + mark + "}" for mark in "&%$#_{}"}

_NOTE_SYMBOL = re.compile(r"(?P<name>\bsqrt\(s\)|\b(?:Lambda|[GT]eV)\b|>=)(?:\^(?P<power>-?[0-9]+|\([0-9d-]+\)))?")
_NOTE_SYMBOLS = {"sqrt(s)": r"\sqrt{s}", "Lambda": r"{\Lambda}", ">=": r"{\ge}"}

BOX = r"\Box "
# LaTeX has this mark only with a further package.
_BOX_FALLBACK = r"\ifdefined\square\else\def\Box{\mbox{\fboxsep=0pt\fbox{\rule{0pt}{.7ex}\hspace{.7ex}}}}\fi"

# Sizes in points, in the footnote size of a 10 pt article.
_PAGE_WIDTH, _COLUMN_GAP = 340, 8
_PAGE_LINES = 26
_TOKEN = re.compile(r"\\[A-Za-z]+ ?|\\.|.", re.S)
_ARGUMENTS = {r"\frac": 2, r"\sqrt": 1, r"\text": 1, r"\mathrm": 1, r"\mathcal": 1, r"\bar": 1, r"\tilde": 1}
_ARGUMENTS |= {r"\overline": 1, r"\mathbf": 1, r"\operatorname": 1, r"\overleftrightarrow": 1, "^": 1, "_": 1}
_WIDTHS = dict.fromkeys(["+", "-", "=", r"\le", r"\ge", r"\pm", r"\times", r"\dots", r"\to", r"\sum", r"\max"], 13.0)
_WIDTHS |= dict.fromkeys(["(", ")", "[", "]", "|", ",", ".", "\\", r"\langle", r"\rangle"], 3.6) | {r"\,": 1.5, "": 0}


def text(words: str) -> str:
    """Any text, for use in mathematics. No character in it acts as a command."""
    pieces = []
    for special, run in groupby(" ".join(words.split()), _IN_MATH.__contains__):
        if special:
            pieces += [_IN_MATH[character] for character in run]
        else:
            pieces.append(rf"\text{{{''.join(map(_ascii, run))}}}")
    return "".join(pieces)


def sentence(words: str) -> str:
    """The same for a note, with the sqrt(s), Lambda and powers of units that a terminal shows set as mathematics."""
    pieces, start = [], 0
    for match in _NOTE_SYMBOL.finditer(words):
        before, after = words[start : match.start()], words[match.end() :]
        symbol = _NOTE_SYMBOLS.get(match["name"], rf"\mathrm{{{match['name']}}}")
        power = f"^{{{match['power'].strip('()')}}}" if match["power"] else ""
        pieces += [text(before), r"\ " if before.strip() and before.endswith(" ") else "", symbol + power]
        pieces.append(r"\ " if after.startswith(" ") else "")
        start = match.end()
    return "".join([*pieces, text(words[start:])])


def _ascii(character: str) -> str:
    if character.isascii() and character.isprintable():
        return character
    letters = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return letters if letters.isalnum() else f"(U+{ord(character):04X})"


def table(head: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """Cells of mathematics as tabulars. Long cells wrap, and a long table goes on in a new tabular."""
    widths = _column_widths([max(map(_width, column)) + 2 for column in zip(head, *rows, strict=True)])
    columns = "".join(f"p{{{width / _PAGE_WIDTH - 0.0005:.3f}\\linewidth}}" for width in widths)
    opening = [rf"\noindent\begin{{tabular}}{{@{{}}{columns}@{{}}}}", r"\hline", *_wrapped(head, widths), r"\hline"]
    body = [line for row in rows for line in _wrapped(row, widths)]
    result = [r"{\footnotesize\setlength{\tabcolsep}{4pt}\renewcommand{\arraystretch}{1.4}"]
    if any(BOX.strip() in line for line in [*opening, *body]):
        result.append(_BOX_FALLBACK)
    for start in range(0, max(len(body), 1), _PAGE_LINES):
        result += [*opening, *body[start : start + _PAGE_LINES], r"\hline", r"\end{tabular}\par\medskip"]
    return "\n".join([*result, "}"])


def _column_widths(wanted: Sequence[float]) -> list[float]:
    """Narrow columns get what they want, and the wide ones share the rest."""
    room, widths = _PAGE_WIDTH - _COLUMN_GAP * (len(wanted) - 1.0), list(wanted)
    for done, k in enumerate(sorted(range(len(wanted)), key=wanted.__getitem__)):
        widths[k] = min(wanted[k], room / (len(wanted) - done))
        room -= widths[k]
    return widths


def _wrapped(row: Sequence[str], widths: Sequence[float]) -> list[str]:
    cells = [_lines(cell, width) for cell, width in zip(row, widths, strict=True)]
    return [" & ".join(f"${line}$" if line else "" for line in each) + r" \\" for each in zip_longest(*cells)]


def _lines(formula: str, room: float) -> list[str]:
    # A matrix cannot break, so it is written row by row.
    formula = re.sub(r"\\begin\{pmatrix\}(.*?)\\end\{pmatrix\}", _flat_matrix, formula)
    if _width(formula) <= room:
        return [formula]
    lines = [""]
    for word in _words(list(_fitting_atoms(formula, room)), room):
        if lines[-1] and _width(lines[-1] + word) > room:
            lines.append("{}" if word[0] in "+-" else "")
        lines[-1] += word
    return lines


def _flat_matrix(match: re.Match[str]) -> str:
    return "[" + match[1].replace(" & ", r",\ ").replace(r" \\ ", r";\ ") + "]"


def _words(atoms: list[str], room: float) -> Iterator[str]:
    """Runs of atoms that end where a reader expects a break: before a sign, or after a space."""
    word = ""
    for atom in atoms:
        if word and (atom.strip() in ("+", "-", "=", r"\le", "/") or _width(word + atom) > room - 2):
            yield word
            word = ""
        word += atom
        if atom in (r"\,", "\\ "):
            yield word
            word = ""
    if word:
        yield word


def _fitting_atoms(formula: str, room: float) -> Iterator[str]:
    """The atoms of a formula, with each that is too wide written in a form that can break."""
    for name, arguments, scripts in _atoms(re.sub(r"\\(left|right)(?![a-z])", "", formula)):
        whole = name + "".join(f"{{{each}}}" for each in arguments) + scripts
        if _width(whole) <= room or not arguments:
            yield whole
        elif name == r"\text":
            for word in re.findall(rf"[^ ]{{1,{max(1, int(room / 7))}}} ?| ", arguments[0]):
                yield from (rf"\text{{{word.strip()}}}", "\\ ") if word.endswith(" ") else (rf"\text{{{word}}}",)
        else:
            forms = {r"\frac": "({})/({})", r"\sqrt": "({})^{{1/2}}", r"\overline": "({})^{{*}}"}
            yield from _fitting_atoms(forms.get(name, "{}").format(*arguments) + scripts, room)


def _atoms(formula: str) -> list[tuple[str, list[str], str]]:
    """Each symbol or command, with its arguments and its sub- and superscripts. A group has an empty name."""
    tokens, at = _TOKEN.findall(formula), 0

    def argument() -> str:
        nonlocal at
        start, depth = at, 0
        while at < len(tokens):
            depth += {"{": 1, "}": -1}.get(tokens[at], 0)
            at += 1
            if not depth:
                break
        return "".join(tokens[start + 1 : at - 1] if at - start > 1 else tokens[start:at])

    atoms: list[tuple[str, list[str], str]] = []
    while at < len(tokens):
        name = "" if tokens[at] == "{" else tokens[at]
        at += bool(name)
        arguments = [argument() for _ in range(_ARGUMENTS.get(name.strip(), 0) if name else 1)]
        if name in ("^", "_") and atoms:
            atoms[-1] = (*atoms[-1][:2], f"{atoms[-1][2]}{name}{{{arguments[0]}}}")
        else:
            atoms.append((name, arguments, ""))
    return atoms


def _width(formula: str) -> float:
    """An estimate that errs on the wide side."""
    total = 0.0
    for name, arguments, scripts in _atoms(formula):
        if name == r"\text":
            total += sum(7.5 if each.isupper() or each in "mw" else 4.3 for each in arguments[0])
        elif name == r"\frac":
            total += 0.9 * max(map(_width, arguments)) + 3
        elif arguments:
            total += _width(arguments[0]) + {r"\sqrt": 9, r"\overleftrightarrow": 4}.get(name, 0)
        else:
            total += _WIDTHS.get(name.strip(), 4.3 if name.isdigit() else 8.5 if name.isupper() else 5.6)
        if scripts:
            total += 0.9 * _width(re.sub(r"(?<!\\)[_^]", "", scripts)) + 0.5
    return math.ceil(total)

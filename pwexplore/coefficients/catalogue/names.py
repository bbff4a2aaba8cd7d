"""The names that papers and other codes give to the catalogue's entries."""

import re
import unicodedata
from functools import cache
from typing import Any, NamedTuple

from .entries import entries

THREE_FIELD = ("G", "Gtilde", "W", "Wtilde")
THREE_FIELD_REASON = "an X³ operator has three fields, so at zero gauge coupling it has no 2-to-N contact amplitude"

# Names in SMEFT@NLO, SMEFiT and the flavour schemes of SMEFTsim, under the Warsaw entries with the same fields.
# Many differ from those by a coupling, a sign or a sum, so none is ever read as one.
_RELATIVES = {
    "uG_33": "ctG OtG ctGRe ctGIm",
    "uW_33 and uB_33": "ctW OtW ctZ OtZ ctB ctA ctWRe ctWIm ctBRe ctBIm",
    "dW_33": "cbW ObW cbWRe cbWIm",
    "uphi_33": "ctp Otp ctH ctHRe ctHIm",
    "uphi_22": "Ocp ccp",
    "dphi_33": "Obp cbp cbH cbHRe cbHIm",
    "ephi_33": "Otap ctap",
    "phi": "cp Op",
    "phiBox": "cdp Opd Odp",
    "phiD": "cpDC OpD cpD",
    "phiG": "cpG OpG",
    "phiW": "cpW OpW",
    "phiB": "cpBB cpB OpB",
    "phiWB": "cpWB OpWB",
    "W": "cWWW OWWW",
    "phiq1_33 and phiq3_33": "cpQ3 cpQM O3pQ3 OpQM c3pQ3 cHQ1 cHQ3",
    "phiq1 and phiq3": "cpq3i cpqMi O3pq OpqMi c3pq cHj1 cHj3",
    "phil1 and phil3": "cpl1 cpl2 cpl3 c3pl1 c3pl2 c3pl3 Opl1 Opl2 Opl3 O3pl1 O3pl2 O3pl3",
    "phie": "cpe cpmu cpta Ope Opmu Opta",
    "phiu_33": "cpt Opt cHt",
    "phiu": "cpu cpui Opui",
    "phid": "cpd cpdi Opdi cpb cHbq",
    "phiud_33": "cptb cHtb cHtbRe cHtbIm",
    "qq1_3333 and qq3_3333": "cQQ1 cQQ8 OQQ1 OQQ8",
    "qq1 and qq3": "cQq11 cQq13 cQq81 cQq83 O11qq O13qq O81qq O83qq cQj11 cQj18 cQj31 cQj38",
    "qu1_3333 and qu8_3333": "cQt1 cQt8 OQt1 OQt8",
    "qu1 and qu8": "cQu1 cQu8 ctq1 ctq8 O1qu O8qu O1qt O8qt ctj1 ctj8",
    "qd1 and qd8": "cQd1 cQd8 O1qd O8qd cQb1 cQb8",
    "uu_3333": "ctt ctt1 Ott1",
    "uu": "ctu1 ctu8 O1ut O8ut cuu1",
    "ud1 and ud8": "ctd1 ctd8 O1dt O8dt ctb1 ctb8",
    "lq1 and lq3": "cQlM1 cQlM2 cQl31 cQl32 cQl1 cQl3",
    "ll_1221": "cll1 cll1221 Oll",
}


class Name(NamedTuple):
    family: str  # an entry of the catalogue, or an X³ operator
    flavours: str = ""  # digits
    part: str = ""  # "Re" or "Im", in a name of SMEFTsim

    def __str__(self) -> str:
        return f"{self.family}_{self.flavours}" if self.flavours else self.family


def relative_of(text: str) -> str | None:
    """The Warsaw entries nearest to a name that belongs to another code."""
    bare = re.sub(r"[\s$_{}\\]", "", text)
    # SMEFTsim sums the equal entries of these families, where WCxf counts them once.
    summed = re.fullmatch(r"c(ll|qq1|qq3|uu|dd|ee)(?:Re|Im)([1-3]{4})", bare)
    if summed and len(set(summed[2])) > 1:
        return f"{summed[1]}_{summed[2]}"
    return next((near for near, names in _RELATIVES.items() if bare in names.split()), None)


def read_name(text: str) -> Name | None:
    """The entry that a name stands for, such as phie_12, cHe_12, cHeRe12 or C_{\\varphi e}^{12}."""
    text = text.strip()
    family, mark, digits = text.partition("_")
    if (family in entries() or family in THREE_FIELD) and (not mark or re.fullmatch("[0-9]+", digits)):
        return Name(family, digits)
    if len(text) > 60 or (relative_of(text) and ("_" not in text or re.search("Re|Im", text))):
        return None
    stem = _plain(text)
    if stem.startswith(tuple("cCQO")):
        stem = stem[1:]
    elif "H" not in text[:2] or len(stem) < 2:  # without a prefix, only a name such as HWB or eH is beyond doubt
        return None
    for end in range(len(stem), 0, -1):
        tail = re.fullmatch(r"(Re|Im)?([1-9]{2}|[1-9]{4})?", stem[end:])
        if tail and stem[:end] in _spellings() and (tail[2] or not tail[1]):
            return Name(_spellings()[stem[:end]], tail[2] or "", tail[1] or "")
    return None


def _plain(text: str) -> str:
    """A name without its TeX, its scripts and its brackets, and with H for the Higgs field."""
    text = unicodedata.normalize("NFKD", text).replace("\u0303", "tilde")
    text = re.sub(r"\\(mathcal|mathrm|text|cal|rm)(?![a-z])", "", text)
    text = re.sub(r"\\(?:wide)?tilde\s*\{?\s*([A-Z])", r"\1tilde", text)
    text = re.sub(r"til(?!de)|~", "tilde", text)
    text = re.sub(r"\\?(var)?phi|φ|ϕ", "H", text)
    text = re.sub(r"\\?[bB]ox|\\square|□", "Box", text).replace(r"\ell", "l").replace("ℓ", "l")
    return re.sub(r"[][\s$_^{}(),.]", "", text)


@cache
def _spellings() -> dict[str, str]:
    """Each family under its name as `_plain` writes it. Where two would meet, the Warsaw one wins."""
    found = {_plain(name): name for name in reversed([*THREE_FIELD, *entries()]) if not name.startswith("F")}
    return found | {"HDD": "phiD", "HWBtilde": "phiWtildeB"}


def is_known(text: str) -> bool:
    return read_name(text) is not None


def three_field_name(key: Any) -> str | None:
    name = read_name(key) if isinstance(key, str) else None
    return name.family if name and str(name) in THREE_FIELD else None

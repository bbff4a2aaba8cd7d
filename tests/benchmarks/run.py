"""The figures of docs/performance.md: `python tests/benchmarks/run.py [NAME …]`.

Each case runs in a new process, so no result is cached. It prints the median of three runs, and their range.
"""

import contextlib
import gc
import itertools
import json
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))
CASES = {}
TEN = ["phiBox", "phiD", "phi", "phiW", "phiB", "phiq3_33", "uphi_33", "uG_33", "qq1_3333", "qu8_3333"]


def case(function):
    CASES[function.__name__] = function
    return function


def timed(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def cold(work):
    """The time of some work, after emptying every cache of results."""
    import sympy

    for name, module in list(sys.modules.items()):
        for key, value in vars(module).items() if name.startswith("pwexplore") else ():
            if hasattr(value, "cache_clear") and key not in ("_parser", "entries"):
                value.cache_clear()
    sympy.core.cache.clear_cache()
    gc.collect()
    return timed(work)


def peak():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def metrics(helicities, derivatives):
    import pwexplore as pw

    return [space.metric for space in pw.j_basis(helicities, derivatives).values()]


def all_waves(coefficients, **options):
    import pwexplore as pw

    return [(wave.strength, wave.incoming) for wave in pw.bounds(coefficients, **options).waves]


@case
def classes():
    import pwexplore as pw

    times = []
    for count in range(4, 9):
        for twice, derivatives in itertools.product(
            itertools.combinations_with_replacement(range(-4, 5), count), range(5)
        ):
            if count + derivatives + sum(map(abs, twice)) / 2 <= 8:
                helicities = [each / 2 for each in twice]
                try:
                    pw.y_basis(helicities, derivatives)
                except pw.InputError:
                    continue
                times.append(cold(lambda h=helicities, d=derivatives: metrics(h, d)))
    return {"classes": len(times), "slowest, ms": 1e3 * max(times)}


@case
def six_scalars_6():
    import pwexplore  # noqa: F401

    return {"s": timed(lambda: metrics("0 " * 6, 6))}


@case
def eight_scalars_4():
    import pwexplore  # noqa: F401

    return {"s": timed(lambda: metrics("0 " * 8, 4))}


@case
def six_scalars_8():
    import pwexplore as pw

    reports = []
    with pw.progress(lambda *_: reports.append(time.perf_counter())):
        seconds = timed(lambda: metrics("0 " * 6, 8))
    return {"s": seconds, "MB": peak(), "longest silence, s": max(b - a for a, b in itertools.pairwise(reports))}


@case
def integral():
    from oracles import plain_sympy_integral

    import pwexplore as pw

    wave = pw.amplitude("2<25>[26] + <35>[36] + <45>[46]")
    results = []
    pw.inner("s12", "s12", 4)  # loads the parts of SymPy and NumPy that load on first use
    ours = cold(lambda: results.append(pw.inner(wave, wave, 6)))
    plain = cold(lambda: results.append(plain_sympy_integral([(2, 2, 5, 2, 6), (1, 3, 5, 3, 6), (1, 4, 5, 4, 6)], 4)))
    assert results[0] == results[1]
    return {"ms": 1e3 * ours, "plain SymPy, s": plain, "ratio": plain / ours}


@case
def three_flavours():
    import numpy as np

    import pwexplore  # noqa: F401

    full = np.array([[1, 2, 0.5], [2, -1, 3], [0.5, 3, 2]])
    matrices = {"unit": np.eye(3), "full": full}
    return {
        f"{name} {kind}, s": cold(lambda name=name, matrix=matrix: all_waves({name: matrix}))
        for name in ("LeHD", "e2H4D")
        for kind, matrix in matrices.items()
    }


@case
def atlas():
    import pwexplore as pw
    from pwexplore.coefficients.catalogue.entries import CLASSES

    by_class = [timed(lambda k=k: pw.atlas(f"class {k}")) for k in range(1, len(CLASSES) + 1)]
    return {"slowest class, s": max(by_class), "all, s": sum(by_class) + timed(pw.atlas), "MB": peak()}


@case
def one_operator():
    import pwexplore as pw
    from pwexplore.coefficients.catalogue.lookup import independent_components

    def slowest(states):
        return max(cold(lambda name=name: all_waves(name, states=states)) for name in names)

    everything = [next(independent_components(each)) if each.shape else each for each in pw.catalogue().values()]
    names = [each.name for each in everything if each.name.partition("_")[0].partition(".")[2] in ("", "1")]
    return {"operators": len(names), "slowest on pairs, s": slowest("pairs"), "on all states, s": slowest("all")}


@case
def many_identical():
    import pwexplore as pw

    fields = [pw.field("S", "real scalar"), pw.field("X", "real scalar", su3=8)]
    fields.append(pw.field("O", "scalar", su2=2, su3=8, hypercharge="1/2"))
    texts = ["(D[mu] S D[mu] S)^3", "(X[A] X[A])^2 D[mu] X[B] D[mu] X[B]", "(O† O)^3"]
    return {f"{text}, s": cold(lambda text=text: all_waves(pw.operator(text, fields=fields))) for text in texts}


@case
def many_multiplets():
    import pwexplore as pw

    fields = [pw.field("Z", "scalar", su2=3), pw.field("X", "real scalar", su3=8)]
    triplets, octets = "(Zbar[A] Z[A])^5", "(X[A] X[A])^2 D[mu] X[B] D[mu] X[B]"
    all_waves("phiD")  # loads the parsers
    return {
        "ten triplets, s": cold(lambda: all_waves(pw.operator(triplets, fields=fields))),
        "six octets on all states, s": cold(lambda: all_waves(pw.operator(octets, fields=fields), states="all")),
    }


@case
def searching():
    import pwexplore as pw

    return {
        "first, ms": 1e3 * timed(lambda: pw.catalogue("dipole")),
        "later, ms": 1e3 * timed(lambda: pw.catalogue("four-top")),
    }


def warsaw_file():
    """Written by another process, so that `wilson` takes none of this one's memory."""
    path = Path(tempfile.mkdtemp(), "all.yaml")
    code = "import sys, samples; open(sys.argv[1], 'w').write(samples.full_warsaw().wc.dump(fmt='yaml'))"
    subprocess.check_call([sys.executable, "-c", code, path], cwd=Path(__file__).parents[1])
    return path


@case
def wcxf():
    import pwexplore as pw

    path = warsaw_file()
    return {"s": timed(lambda: pw.bounds(path).sqrt_s_max), "MB": peak()}


@case
def full_card():
    """Every parameter of SMEFTsim top is set, and every fermion has a mass."""
    import pwexplore as pw
    from pwexplore.coefficients.catalogue.codes.dictionaries import parameters_of

    lines = ["Block SMEFTcutoff", "1 1500", "Block YUKAWA", *(f"{k} {k / 7}" for k in (1, 2, 3, 4, 5, 6, 11, 13, 15))]
    for k, each in enumerate(parameters_of("SMEFTsim top").values()):
        lines += [f"Block {each.block}", f"{each.number} {(k * 37 % 101 - 50.5) / 47:.6e} # {each.name}"]
    path = Path(tempfile.mkdtemp(), "param_card.dat")
    path.write_text("\n".join(lines))
    return {"s": timed(lambda: pw.bounds(path).sqrt_s_max), "MB": peak()}


@case
def wcxf_all_states():
    import pwexplore as pw

    path = warsaw_file()
    return {"s": timed(lambda: pw.bounds(path, states="all").sqrt_s_max), "MB": peak()}


@case
def exchange():
    """The targets are 1 s for one operator, and 10 s for the file and for the inequalities."""
    from samples import two_doublets

    import pwexplore as pw
    from pwexplore.coefficients.catalogue.standard_model import GAUGE_VALUES

    path, axion = warsaw_file(), pw.operator("S G[A,mu,nu] Gtilde[A,mu,nu]", "S: real scalar")
    top = pw.operator("(qbar[i,a,3] u[a,3]) eps[i,j] Pbar[j] + h.c.", "P: scalar su2=2 hypercharge=1/2")
    doublets = two_doublets() | {top: "yt", "yb": "yb", "ytau": "ytau"}
    cases = {
        "yt": lambda: pw.bounds("yt", exchange=True).waves[0],
        "axion": lambda: pw.bounds(axion, exchange=True).waves[0],
        "W": lambda: pw.bounds("W", exchange=True).waves[0],
        "G": lambda: pw.bounds("G", exchange=True).waves[0],
        "G with g3": lambda: pw.bounds({"G": 1, "g3": 1.06}, exchange=True).waves[0],
        "WCxf with couplings": lambda: pw.bounds({**pw.read_wcxf(path), **GAUGE_VALUES}, exchange=True).waves[0],
        "two doublets with Yukawa terms": lambda: pw.inequalities(doublets, exchange=True),
    }
    return {f"{name}, s": cold(lambda work=work: str(work())) for name, work in cases.items()}


@case
def inequalities():
    from samples import two_doublets

    import pwexplore as pw

    cases = {
        "two doublets": lambda: pw.inequalities(two_doublets()),
        "LeHD": lambda: pw.inequalities(["LeHD"]),
        "quartic gauge": lambda: pw.inequalities(pw.catalogue("aqgc")),
        "Warsaw": lambda: pw.inequalities(pw.catalogue("Warsaw", dimension=6), flavour="first"),
    }
    return {f"{name}, s": cold(lambda work=work: str(work())) for name, work in cases.items()}


@case
def floating():
    import pwexplore as pw

    everything = list(pw.catalogue("Warsaw", dimension=6))
    return {
        "ten, s": cold(lambda: pw.extents(TEN, 2)),
        "ten quartic gauge, s": cold(lambda: pw.extents([f"FT{k}" for k in range(10)], 2)),
        "Warsaw, s": cold(lambda: pw.extents(everything, 2, flavour="first")),
    }


@case
def prior():
    import numpy as np
    from samples import two_doublets

    import pwexplore as pw

    random = np.random.default_rng(0)
    check, points = pw.prior(TEN, 3.0), random.normal(size=(1000, 10))
    potential, many = pw.prior(list(two_doublets())), random.normal(size=(1_000_000, 5))
    return {
        "ten, ms a point": timed(lambda: [check(point) for point in points]),
        "two doublets, million points a second": 1 / timed(lambda: potential(many)),
    }


@case
def limits():
    import pwexplore as pw

    quartic = [f"F{kind}{k}" for kind, count in (("T", 10), ("M", 7), ("S", 3)) for k in range(count)]
    text = "name,lower,upper\n" + "".join(f"{name},-0.12,0.11\n" for name in [*quartic, *TEN])
    validity, found = pw.validity, []
    first = timed(lambda: found.append(validity(text)))
    return {"rows": len(found[0]), "energies, s": first, "then the signs, s": timed(lambda: str(found[0]))}


@case
def samples():
    """Targets: 2 s for 100,000 samples of ten dimension-6 coefficients, and ten times that for a million."""
    import numpy as np

    import pwexplore as pw

    points = np.random.default_rng(0).normal(size=(1_000_000, 10))
    return {
        "100,000, s": cold(lambda: pw.prior(TEN, 2).sqrt_s_max(points[:100_000])),
        "a million, s": cold(lambda: pw.prior(TEN, 2).sqrt_s_max(points)),
        "100,000 of mixed dimensions, s": cold(
            lambda: pw.prior([*TEN[:8], "FS0", "FT0"], 2).sqrt_s_max(points[:100_000])
        ),
    }


@case
def refusals():
    resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
    import pytest
    from support.test_limits import TOO_LARGE

    import pwexplore as pw

    def refuse(work):
        with pytest.raises(pw.InputError):
            work()

    times = [cold(lambda work=work: refuse(work)) for work in TOO_LARGE.values()]
    return {"inputs": len(times), "slowest, s": max(times)}


@case
def importing():
    return {"s": timed(lambda: __import__("pwexplore"))}


REDRAW = """(control, [panel, value]) => new Promise((done) => {
    const start = performance.now(), body = document.querySelector(`.pw-panel-${panel} .pw-body`);
    const watch = {childList: true, subtree: true, attributes: true, characterData: true};
    new MutationObserver(() => requestAnimationFrame(() => done(performance.now() - start))).observe(body, watch);
    if (value === null) return control.dispatchEvent(new MouseEvent("click", {bubbles: true}));
    control.value = value;
    control.dispatchEvent(new Event("input", {bubbles: true}));
})"""
# The panel that answers, the control, and its values. None is a click.
CONTROLS = [
    ("scale", "Helicities", ["-1/2 0 0 0 1/2", "1 1 -1 -1", "0 0 0 0 -1/2 1/2", "0 0 0 0 0"]),
    ("scale", "Derivatives", ["2", "4", "2"]),
    ("scale", "Incoming pair", ["1 5", "2 4", "4 5"]),
    ("orthogonalize", "Method", ["gram-schmidt", "subchannel", "eigen"]),
    ("scale", "Use wave 2", [None]),
    ("scale", "Amplitude", ["s24", "s13 + 2 s45"]),
    ("orthogonalize", "Names of the legs", ["a b S S c", "S S S a b", ""]),
    ("scale", "Axes", ["True", "False"]),
    ("bounds", "Operators", [None]),
    ("bounds", "Add phiBox", [None]),
    ("bounds", "Coefficient", ["2", "0.3", "7"]),
    ("bounds", "Add LeHD", [None]),
    ("bounds", "Add eW", [None]),
    ("bounds", "Show", ["coefficient", "scale"]),
    ("bounds", "Your limit on the common factor", ["[-0.5, 0.2]", "0.3", ""]),
    ("waves", "Gauge components of wave 1", [None]),
    ("region", "Two coefficients", [None]),
    ("region", "Vertical", ["eW", "LeHD"]),
    ("region", "√s [TeV]", ["30", "33"]),
]


@case
def page():
    from driver import chromium, server

    path = warsaw_file()
    with server([sys.executable, "-m", "pwexplore", "--no-browser", "--port", "{port}"]) as url, chromium() as browser:
        page = browser.new_page()  # intercepting requests would slow it, and the dashboard makes no outside ones
        time.sleep(5)
        figures = {"load, s": timed(lambda: (page.goto(url), page.wait_for_selector(".pw-panel-scale .pw-figure")))}
        time.sleep(8)  # the server starts its next kernel

        def find(label):
            named = page.get_by_role("button", name=label, exact=True)
            return page.get_by_label(label, exact=True).or_(named).locator("visible=true").first

        def redraw(panel, label, value):
            """From the control's event to the first frame after its panel has changed, in the page's clock."""
            time.sleep(0.6)
            return find(label).evaluate(REDRAW, [panel, value])

        times = {(label, value): redraw(panel, label, value) for panel, label, values in CONTROLS for value in values}
        print({key: round(each) for key, each in times.items()}, file=sys.stderr)
        figures |= {"control, median ms": statistics.median(times.values()), "slowest ms": max(times.values())}

        find("Waves").click()
        answer = page.get_by_text("The bound is reached at")
        upload = page.locator("[data-upload=wcxf]")
        figures["WCxf, s"] = timed(lambda: (upload.set_input_files(path), answer.wait_for()))
        page.get_by_text("not worked out yet").wait_for(state="hidden")
        later = [("bounds", "Axes", "True"), ("bounds", "Up to √s", "30.0"), ("waves", "Next waves", None)]
        later += [("bounds", "Show", "coefficient"), ("waves", "Gauge components of wave 9", None)]
        figures |= {f"then {label}, ms": redraw(panel, label, value) for panel, label, value in later}
    return figures


def quartic_names():
    reference = Path(__file__).parents[1] / "cone" / "reference.json"
    return json.loads(reference.read_text())["quartic, all 34"]


@case
def positivity_points():
    import pwexplore as pw

    quartic, cones = quartic_names(), []
    points = [each["values"] for each in quartic["points"]]
    first = timed(lambda: (cones.append(pw.positivity(quartic["terms"])), cones[0](points[0])))
    later = statistics.median(timed(lambda point=each: cones[0](point)) for each in points * 5)
    alone = statistics.mean(timed(lambda key=each: cones[0]({key: 1})) for each in quartic["terms"])
    return {"first, s": first, "later, ms": 1e3 * later, "one coefficient alone, ms": 1e3 * alone}


@case
def positivity_intervals():
    import pwexplore as pw

    return {"s": timed(lambda: pw.extents(quartic_names()["terms"], 1, positivity=True))}


@case
def positivity_faces():
    import numpy as np

    import pwexplore as pw

    gluons = ["G4.1", "G4.2", "G4.3", "G4.4", "G4.7", "G4.8"]
    faces = timed(lambda: pw.positivity(gluons).inequalities)
    prior, points = pw.prior(gluons, 1, positivity=True), np.random.default_rng(0).uniform(-1, 2, (1_000_000, 6))
    prior(points[:10])
    return {"40 faces, s": faces, "points/s": len(points) / timed(lambda: prior(points))}


@case
def positivity_one_generation():
    import numpy as np

    import pwexplore as pw

    terms = []

    def work():
        for name in (name for k in (1, 4, 7, 11, 14, 16, 21) for name in pw.catalogue(f"class {k}")):
            term = pw.operator(name)
            with contextlib.suppress(pw.InputError):  # a few vanish for one generation
                terms.append(pw.operator(f"{name}_{'1' * len(term.shape)}") if term.shape else term)
        pw.positivity(terms)(np.ones(len(terms)))

    return {"s": timed(work), "terms": len(terms), "peak MB": peak()}


@case
def memory():
    import pwexplore as pw

    app, names, resident = (
        pw.explorer(own_pair=True),
        [each for each in pw.catalogue(dimension=6) if "qq" not in each],
        {},
    )
    for step in range(1, 2001):
        changes = [
            {
                "helicities": "0 " * (4 + step % 3),
                "derivatives": 2 + 2 * (step // 3 % 2),
                "incoming": (1, 2 + step % 2),
            },
            {"terms": {names[step % len(names)]: step / 100}},
            {"energy": 1 + step / 100},
            {"method": ["eigen", "gram-schmidt", "subchannel"][step % 3], "log": bool(step % 8)},
        ]
        app.update(**changes[step % 4])
        assert all(panel.result is not None for panel in map(app.panels.get, ["scale", "bounds", "region"]))
        if step in (500, 1000, 2000):
            resident[f"peak MB after {step}"] = peak()
    return resident


if __name__ == "__main__":
    if sys.argv[1:2] == ["--one"]:
        print(json.dumps(CASES[sys.argv[2]]()))
    else:
        for name in sys.argv[1:] or CASES:
            command = [sys.executable, __file__, "--one", name]
            runs = [json.loads(subprocess.check_output(command)) for _ in range(1 if name == "memory" else 3)]
            figures = {key: sorted(run[key] for run in runs) for key in runs[0]}
            medians = (f"{key}: {statistics.median(x):.3g} ({x[0]:.3g} to {x[-1]:.3g})" for key, x in figures.items())
            print(f"{name:16}", "; ".join(medians), flush=True)

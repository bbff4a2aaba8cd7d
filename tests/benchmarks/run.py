"""The figures of docs/performance.md: `python tests/benchmarks/run.py [NAME …]`.

Each case runs in a new process, so no result is cached. It prints the median of three runs, and their range.
"""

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


def all_waves(coefficients):
    import pwexplore as pw

    return [(wave.strength, wave.incoming) for wave in pw.bounds(coefficients).waves]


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
def catalogue():
    from samples import component_name

    import pwexplore as pw

    entries = [component_name(next(part for part in each if part.amplitudes)) for each in pw.catalogue().values()]
    times = [cold(lambda name=name: all_waves(name)) for name in entries]
    return {"operators": len(times), "slowest, s": max(times), "all, s": sum(times)}


@case
def wcxf():
    from samples import full_warsaw

    import pwexplore as pw

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "all.yaml")
        path.write_text(full_warsaw().wc.dump(fmt="yaml"))
        return {"s": timed(lambda: pw.bounds(pw.read_wcxf(path)).sqrt_s_max), "MB": peak()}


@case
def prior():
    import numpy as np

    import pwexplore as pw

    names = ["phiBox", "phiD", "phi", "phiW", "phiB", "phiq3_33", "uphi_33", "uG_33", "qq1_3333", "qu8_3333"]
    check, points = pw.prior(names, 3.0), np.random.default_rng(0).normal(size=(1000, 10))
    return {"ms a point": timed(lambda: [check(point) for point in points])}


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


@case
def page():
    from driver import chromium, server

    with server([sys.executable, "-m", "pwexplore", "--no-browser", "--port", "{port}"]) as url, chromium() as browser:
        page = browser.new_page()  # intercepting requests would slow it, and the dashboard makes no outside ones
        time.sleep(1)
        figures = {"load, s": timed(lambda: (page.goto(url), page.wait_for_selector(".pw-panel-bounds .pw-figure")))}
        time.sleep(2)

        def redraw(panel, label, value, event):
            """From the control's event to the first frame after its panel has changed, in the page's clock."""
            script = """(control, [panel, value, event]) => new Promise((done) => {
                const start = performance.now(), body = document.querySelector(`.pw-panel-${panel} .pw-body`);
                new MutationObserver(() => requestAnimationFrame(() => done(performance.now() - start)))
                    .observe(body, {childList: true});
                if (event === "change") control.selectedIndex = value; else control.value = value;
                control.dispatchEvent(new Event(event, {bubbles: true}));
            })"""
            time.sleep(0.6)
            return page.get_by_label(label, exact=True).evaluate(script, [panel, value, event])

        controls = [
            ("subspaces", "Derivatives", [2, 3, 1], "change"),
            ("subspaces", "Incoming pair", [3, 5, 9], "change"),
            ("orthogonalize", "Method", [1, 2, 0], "change"),
            ("bounds", "Coefficient", ["2", "0.3", "7"], "input"),
            ("bounds", "Axes", [1, 0, 1], "change"),
            ("region", "Vertical", ["phiW", "phie_11", "phi"], "input"),
        ]
        for panel, label, values, event in controls:
            figures[f"{label}, ms"] = max(redraw(panel, label, value, event) for value in values)
    return figures


@case
def memory():
    import pwexplore as pw

    app, names, resident = pw.explorer(), [each for each in pw.catalogue(dimension=6) if "qq" not in each], {}
    for step in range(1, 501):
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
        assert all(panel.result is not None for panel in app.panels.values())
        if step in (100, 300, 500):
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

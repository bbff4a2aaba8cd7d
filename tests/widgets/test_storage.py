import base64
import json
import zlib
from pathlib import Path

import pytest

import pwexplore as pw
from pwexplore.widgets.state import storage
from pwexplore.widgets.state.links import link_for
from pwexplore.widgets.state.settings import Settings

STORED = Path(__file__).with_name("stored")


@pytest.mark.parametrize("version", [1, 2, 3])
@pytest.mark.parametrize("form", ["json", "link"])
def test_a_stored_state_opens_whole(version, form, tmp_path):
    sample = STORED / f"version-{version}.json"
    app = pw.explorer(state=sample if form == "json" else sample.with_suffix(".link").read_text())
    app.save(tmp_path / "again.json")
    again, first = (json.loads(each.read_text())["settings"] for each in (tmp_path / "again.json", sample))
    for new, old in zip(again.pop("terms"), first.pop("terms"), strict=True):
        assert new.items() >= old.items()
    assert again.items() >= first.items()
    assert app.panels["orthogonalize"].result.pair_spins
    assert app.result.left_out == ("G",)
    assert "limit='" in app.code
    assert storage.from_query(app.link()) == storage.from_file(sample.read_bytes())


def test_version_1_opens_on_the_view_that_holds_its_work():
    assert storage.from_file((STORED / "version-1.json").read_bytes()).page == "operators"


def test_only_an_address_holds_text_that_cannot_be_read():
    settings = Settings(amplitude="<14>[4")
    assert storage.from_code(storage.to_code(settings, draft=True)) == settings
    with pytest.raises(pw.InputError, match="Syntax error"):
        storage.to_file(settings)


@pytest.mark.parametrize(
    ("address", "base", "link"),
    [
        ("http://127.0.0.1:8866/?state=old&token=t", "/", "http://127.0.0.1:8866/?state=new"),
        (
            "https://h.test/user/a/voila/render/d.ipynb",
            "/user/a/",
            "https://h.test/hub/user-redirect/voila/render/d.ipynb?state=new",
        ),
        (
            "https://h.test/j/user/a/gpu/voila/render/d.ipynb",
            "/j/user/a/gpu/",
            "https://h.test/j/hub/user-redirect/voila/render/d.ipynb?state=new",
        ),
    ],
)
def test_a_link_opens_for_someone_else(address, base, link):
    assert link_for("state=new", address, base, True).text == link


def test_links_on_binder_and_in_a_notebook(monkeypatch):
    monkeypatch.setenv("BINDER_LAUNCH_HOST", "https://b.test/")
    monkeypatch.setenv("BINDER_REQUEST", "v2/gh/o/r/main")
    link = link_for("state=new", "https://h.test/user/x/voila/render/d.ipynb", "/user/x/", True)
    assert link.text == "https://b.test/v2/gh/o/r/main?urlpath=voila%2Frender%2Fd.ipynb%3Fstate%3Dnew"
    app = pw.explorer("process", derivatives=4)
    assert eval(link_for(app.link()[1:], "https://h.test/lab", "/", False).text).link() == app.link()


def document(version=3, **changes):
    saved = json.loads(storage.to_file(Settings()))
    return json.dumps(saved | {"version": version, "settings": saved["settings"] | changes}).encode()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (document()[:-30], "damaged"),
        (b'{"eft": "SMEFT"}', "no saved state"),
        (document(version=4), "version '4'"),
        ((STORED / "version-1.json").read_bytes().replace(b'"axis"', b'"tab"'), "axis is missing"),
        (document(derivatives="2"), "derivatives cannot be"),
        (document(energy=float("nan")), "energy cannot be"),
        (document(incoming=[1, 9]), "out of range"),
        (document(colour="red"), "unknown"),
        (document().replace(b'"spin": "0", ', b""), "spin is missing"),
        (document(helicities="0 " * 12, derivatives=40), "above the limit"),
        (document(amplitude="(s12+s13+s14)^9999"), "above the limit"),
        (b"[" * 100_000, "nested"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_damaged_state_gets_a_message_and_changes_nothing(content, cause):
    app = pw.explorer("process", derivatives=4)
    before = app.link()
    app.children[0].act("open", "state.json", content)
    assert app.link() == before
    assert cause in app.children[0].status.unescape()


def test_a_link_that_unpacks_to_a_huge_file():
    with pytest.raises(pw.InputError, match="above the limit"):
        storage.from_query("state=" + base64.urlsafe_b64encode(zlib.compress(b" " * 50_000_000, 9)).decode())


def test_a_state_too_large_for_a_link_still_saves(tmp_path):
    values = [[f"phie_1{k % 3 + 1}", k**0.5, 0] for k in range(2000)]
    app = pw.explorer("process", terms=[{"kind": "wcxf", "text": "fit", "values": values}])
    with pytest.raises(pw.InputError, match="Save it as a file"):
        app.link()
    app.save(tmp_path / "state.json")
    assert len(storage.from_file((tmp_path / "state.json").read_bytes()).terms[0].values) == 2000

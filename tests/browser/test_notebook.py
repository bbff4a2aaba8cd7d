"""Panels in JupyterLab: the dashboard of the docs, a panel alone, and a saved notebook that has no kernel."""

import re
from pathlib import Path

import nbformat
from driver import button, field, jupyterlab, new_page, panel, run_all_cells, server
from playwright.sync_api import expect

DOCS = (Path(__file__).parents[2] / "docs" / "explorer.md").read_text(encoding="utf-8")
DASHBOARD = re.search(r"```python\n(import ipywidgets.*?)```", DOCS, re.DOTALL)[1]
ALONE = "w.VBox([pw.explorer(search='FT9').panels['atlas']])"
SAVED = "pw.explorer('bounds', terms={'phiD': 1})"


def test_a_dashboard_of_ones_own_and_its_saved_notebook(browser, tmp_path):
    assert len(DASHBOARD.strip().splitlines()) <= 10
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(each) for each in (DASHBOARD, ALONE, SAVED)])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, tmp_path / "own.ipynb")
    with server(jupyterlab(), cwd=tmp_path) as url:
        page = new_page(browser)
        page.set_viewport_size({"width": 1440, "height": 4000})  # JupyterLab draws only the cells in sight
        page.goto(f"{url}/lab/tree/own.ipynb?token=test")
        run_all_cells(page)
        expect(panel(page, "atlas")).to_contain_text("1 operator")
        expect(panel(page, "atlas")).to_have_css("border-radius", "10px")

        page.locator(".noUi-handle").press("ArrowRight")
        expect(field(page, "Derivatives")).to_have_value("4")
        expect(page.locator(".widget-label", has_text="Dimension 8")).to_be_visible()
        expect(panel(page, "orthogonalize").get_by_role("button", name="J = 2")).to_be_visible()
        field(page, "Derivatives").select_option("6")
        expect(page.locator(".widget-readout")).to_have_text("6")

        field(page, "Coefficient").fill("4")
        expect(panel(page, "bounds")).to_contain_text("0.3989")
        expect(page.locator(".pw-saved")).to_contain_text("2.507")
        expect(page.locator(".pw-saved")).to_be_hidden()
        page.evaluate("jupyterapp.commands.execute('docmanager:save')")
        page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")

        page.reload()
        cell = page.locator(".jp-CodeCell").last
        expect(cell.locator(".pw-saved")).to_be_visible()
        expect(cell.locator(".jp-OutputArea-child:visible")).to_have_count(1)
        expect(cell).to_contain_text("2.507")
        expect(button(page, "PDF")).to_have_count(0)
        page.close()

"""The notebook, and the Python in the manual."""

import re
import warnings

import eastsim
import nbformat
import pytest
from nbclient import NotebookClient


def test_the_notebook_runs_with_progress_and_each_figure_once(source, monkeypatch):
    monkeypatch.delenv("MPLBACKEND")
    notebook = nbformat.read(source / "examples/cold_sweep.ipynb", as_version=4)
    shown = []

    class Client(NotebookClient):
        def process_message(self, message, cell, index):
            shown.append(message["content"].get("data", {}).get("text/plain", ""))
            return super().process_message(message, cell, index)

    # Sockets in the scratch folder, in place of ports.
    client = Client(notebook, timeout=600, kernel_name="python3")
    client.km = client.create_kernel_manager()
    client.km.transport, client.km.ip = "ipc", "kernel"
    client.execute(cleanup_kc=True)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("image/png" in output.get("data", {}) for output in outputs) == 3
    assert any("zones engine" in text and "replicas" in text for text in shown)
    # The notebook's own fit is the one that eastsim makes too.
    printed = "".join(output.get("text", "") for output in outputs)
    fit = eastsim.load("runs/cold").tables["fit"]
    assert float(re.search(r"c = ([0-9.]+)", printed)[1]) == pytest.approx(
        fit["c"][0], abs=1e-3
    )


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manuals_python_runs_with_no_warning(page, source):
    blocks = re.findall(r"```python\n(.*?)```", (source / page).read_text(), re.DOTALL)
    names = {}
    warnings.simplefilter("error", eastsim.EastsimWarning)
    exec("\n".join(blocks), names)  # noqa: S102
    assert names["run"].complete

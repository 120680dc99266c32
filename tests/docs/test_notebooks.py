from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

NOTEBOOKS = sorted((Path(__file__).parents[2] / "notebooks").glob("*.ipynb"))


def shown(notebook):
    """Pictures differ between versions of matplotlib, so only their presence is compared."""
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert [output for output in outputs if output.output_type == "error"] == []
    results = [output.data for output in outputs if "data" in output]
    return ["picture" if "image/png" in data else data["text/plain"] for data in results]


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_runs_and_gives_its_stored_output(path):
    notebook = nbformat.read(path, as_version=4)
    stored = shown(notebook)
    assert stored
    assert shown(NotebookClient(notebook, timeout=300).execute()) == stored

import pytest
from browser_check import open_cleanly
from continuous_examples import CONTINUOUS_EXAMPLES
from examples import EXAMPLES


@pytest.mark.parametrize("name", EXAMPLES | CONTINUOUS_EXAMPLES)
def test_nothing_runs_off_the_printed_page(name, page, tmp_path):
    (EXAMPLES | CONTINUOUS_EXAMPLES)[name]().derivation.save(tmp_path / "page.html")
    open_cleanly(page, tmp_path / "page.html")

import ast
import subprocess
import sys
from pathlib import Path

import wiener_sym

PACKAGE = Path(wiener_sym.__file__).parent


def test_each_package_has_a_folder_of_tests():
    folders = [path.parent.relative_to(PACKAGE) for path in PACKAGE.glob("_*/**/__init__.py")]
    untested = [f for f in folders if not any((Path(__file__).parent / str(f).lstrip("_")).rglob("test_*.py"))]
    assert folders and not untested


def test_an_import_inside_a_function_spares_start_up_that_module():
    """The command line's first file is the exception: it puts off everything, so that --help is instant."""
    files = [path for path in PACKAGE.rglob("*.py") if path != PACKAGE / "_cli/main.py"]
    functions = (n for path in files for n in ast.walk(ast.parse(path.read_bytes())) if isinstance(n, ast.FunctionDef))
    imports = [
        node for function in functions for node in ast.walk(function) if isinstance(node, ast.Import | ast.ImportFrom)
    ]
    deferred = {getattr(node, "module", None) or node.names[0].name for node in imports}
    script = (
        "import sys, wiener_sym as w; s = w.Process.white(); str(w.WienerProblem(s, s).causal()); print(*sys.modules)"
    )
    assert deferred and not deferred & set(subprocess.check_output([sys.executable, "-c", script], text=True).split())

import ast
import subprocess
import sys
from collections import Counter
from pathlib import Path

import wiener_sym

PACKAGE = Path(wiener_sym.__file__).parent


def test_no_folder_has_over_twenty_modules():
    sizes = Counter(path.parent for path in PACKAGE.rglob("*.py"))
    assert sizes and [folder for folder, size in sizes.items() if size > 20] == []


def test_no_argument_defaults_to_a_kind_of_time():
    """A call that forgot it would silently be in discrete time."""
    nodes = (node for path in PACKAGE.rglob("*.py") for node in ast.walk(ast.parse(path.read_bytes())))
    signatures = [node for node in nodes if isinstance(node, ast.arguments)]
    defaults = {ast.unparse(value) for own in signatures for value in (*own.defaults, *own.kw_defaults) if value}
    assert "None" in defaults and defaults.isdisjoint({"DISCRETE", "CONTINUOUS"})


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

"""Pickles of release 1.0.0 name modules that no longer exist. Importing one of them leads to the migration.

No module may take one of these names again, or pickle would find it and not the migration.
"""

import sys
from importlib.machinery import ModuleSpec
from types import ModuleType

_NAMES_BY_PACKAGE = {
    "": "_api _notation _reports",
    "._algebra": "conditions constant constants polynomial rational roots signs tower two_sided",
    "._api": "blocks description inputs model problem process result wiener_filter",
    "._derivation": "derivation steps",
    "._notation": "document labels long_numbers",
    "._theory": "causal correlation factorization fir mixture noncausal partial_fractions problem split",
}
RETIRED = {f"wiener_sym{package}.{name}" for package, names in _NAMES_BY_PACKAGE.items() for name in names.split()}


class _RetiredModules:
    """A finder and a loader for Python's import system. It is asked last, when no file has the name."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self, is_package=True) if name in RETIRED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        # Imported here, so that the package starts without SymPy.
        from wiener_sym._storage.release_1 import stand_in

        vars(module)["__getattr__"] = stand_in


def install() -> None:
    sys.meta_path.append(_RetiredModules())

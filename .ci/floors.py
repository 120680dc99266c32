"""Prints a pin to the oldest version that pyproject.toml allows of each dependency that a user installs."""

import sys
import tomllib
from pathlib import Path

from packaging.requirements import Requirement

project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text(encoding="utf-8"))["project"]
extras = [line for name, lines in project["optional-dependencies"].items() if name != "dev" for line in lines]
for requirement in map(Requirement, project["dependencies"] + extras):
    floors = [bound.version for bound in requirement.specifier if bound.operator == ">="]
    if len(floors) != 1:
        sys.exit(f"pyproject.toml must give {requirement.name} one lower bound, with >=.")
    print(f"{requirement.name}=={floors[0]}")

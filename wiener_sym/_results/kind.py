"""A kind of result, as plain data. The command line reads this for ``--help``, so it must not load SymPy."""

from importlib import import_module
from typing import Any, NamedTuple

BOTH_TIMES = ("discrete", "continuous")


class Keys(NamedTuple):
    """The keys that pose a problem in an exercise file. ``called`` names them in messages, if a find has several."""

    needed: tuple[str, ...]
    optional: tuple[str, ...] = ()
    called: str = ""


class Find(NamedTuple):
    """A value of ``find``. A part uses the first of its ``forms``, unless it has a key that only a later one takes."""

    name: str
    forms: tuple[Keys, ...]
    times: tuple[str, ...] = BOTH_TIMES


class Option(NamedTuple):
    """An argument of a command, which becomes the setting of that name."""

    name: str
    metavar: str
    help: str


class Command(NamedTuple):
    """A command that is named like the kind's first find. ``place`` orders the commands in ``--help``.

    ``formula`` has the name and the help of its one argument, which becomes the setting "formula".
    ``in_other_time`` is the refusal for a kind of time that the find does not have.
    """

    place: int
    purpose: str
    examples: str
    formula: tuple[str, str]
    options: tuple[Option, ...] = ()
    in_other_time: str = ""


class Kind(NamedTuple):
    """The last six fields point into the kind's ``package``, as "module:name". Each is loaded when it is first used.

    ``result`` is the public class, and ``question`` the ``Question`` that reads and diagnoses its answers. ``solve``
    makes a result for a ``Part`` of a request. ``checks`` are those of ``verify``, ``route`` writes the
    derivation, and ``plot`` gives the ``Subject`` of its figure.
    """

    package: str
    finds: tuple[Find, ...]
    command: Command | None
    result: str
    question: str
    solve: str = "posing:solve"
    checks: str = "checks:CHECKS"
    route: str = "working:ROUTE"
    plot: str | None = "plot:subject"

    def load(self, reference: str) -> Any:
        module, name = reference.split(":")
        return getattr(import_module(f"{self.package}.{module}"), name)

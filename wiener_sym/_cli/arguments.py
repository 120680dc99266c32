"""The commands and their options."""

import argparse
import re
from collections.abc import Sequence
from difflib import get_close_matches
from typing import NoReturn

from wiener_sym._errors import WienerError
from wiener_sym._kinds import FILTER, FINDS, KINDS
from wiener_sym._results.kind import BOTH_TIMES
from wiener_sym._results.manner import DETAILS, METHODS
from wiener_sym._version import VERSION

FILTERS = tuple(find.name for find in FILTER.finds)
# The commands that the kinds declare, beside solve and check.
COMMANDS = dict(
    sorted(((kind.finds[0].name, kind.command) for kind in KINDS if kind.command), key=lambda pair: pair[1].place)
)
_FORMATS = ("text", "latex", "markdown", "html", "json")
_OTHER_WORDS = {
    **dict.fromkeys(("--delay", "--lag", "--fixed-lag"), "--smooth"),
    **dict.fromkeys(("--advance", "--horizon", "--lead", "--ahead"), "--predict"),
}

_EXAMPLES = {
    "solve": """\
  wiener-sym solve --signal "0.95^|k|" --noise 2
  wiener-sym solve --signal "a^|k|" --noise N_0 --filter causal --predict m
  wiener-sym solve --signal 1 --channel "1 + 0.5 z^-1" --noise 0.1 --smooth 2 --taps 5
  wiener-sym solve --model "s(n) = s(n-1) + w(n); x(n) = s(n) + v(n); var(w) = 1; var(v) = 4" --estimate s --from x
  wiener-sym solve --model "s ~ CN(0, 1); v ~ CN(0, 0.1); y(n) = s(n) + 0.5j s(n-1) + v(n)" \\
      --estimate "s(n-1)" --from y --from s --filter fir --taps "[[0,1],[2]]"
  wiener-sym solve --signal "0.8^|k|" --exclude 0
  wiener-sym solve --continuous --signal "exp(-|tau|)" --noise 1 --predict 0.5
  wiener-sym solve --continuous --model "dx/dt = w; y = x + v; S_w(s) = q; S_v(s) = r" --estimate x --from y
  wiener-sym solve exercise.toml --steps -o solutions.pdf""",
    **{name: command.examples for name, command in COMMANDS.items()},
    "check": """\
  wiener-sym check sheet1.toml sheet2.toml -o report.md""",
}
_EXIT = "exit status: 0 for success, 1 for an answer or a verification that fails, 2 for input that is refused"


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise WienerError(f"{message[:300].rstrip('.')}. See {self.prog} --help.")

    def options(self) -> dict[str, bool]:
        """Give each option, and whether it takes a value."""
        return {name: action.nargs != 0 for action in self._actions for name in action.option_strings}


def parse_arguments(argv: Sequence[str]) -> argparse.Namespace:
    parser = _Parser(
        prog="wiener-sym",
        description="Exact Wiener filters: closed forms, worked derivations and answer checking.",
        epilog="examples:\n" + "\n".join(_EXAMPLES.values()) + f"\n\n{_EXIT}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"wiener-sym {VERSION}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, purpose: str) -> _Parser:
        return commands.add_parser(
            name,
            help=purpose,
            description=f"{purpose[0].upper()}{purpose[1:]}.",
            epilog=f"examples:\n{_EXAMPLES[name]}\n\n{_EXIT}",
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )

    solve = command("solve", "find the Wiener filters for a signal in noise or a model, or solve an exercise file")
    _add_problem_options(solve)
    _add_shared_options(solve, has_both_times=True, has_plot=True)
    for name, declared in COMMANDS.items():
        own, (kind, find), (metavar, meaning) = command(name, declared.purpose), FINDS[name], declared.formula
        own.add_argument("formula", metavar=metavar, help=meaning)
        for option in declared.options:
            own.add_argument(f"--{option.name}", metavar=option.metavar, help=option.help)
        _add_shared_options(own, has_both_times=find.times == BOTH_TIMES, has_plot=kind.plot is not None)
    check = command("check", "check the answers in exercise files")
    check.add_argument("exercises", nargs="+", metavar="EXERCISE.toml")
    _add_shared_options(check, has_both_times=True, has_plot=False)

    chosen = commands.choices.get(argv[0], parser) if argv else parser
    arguments, strays = parser.parse_known_args(_with_minus_signs_kept(argv, chosen))
    if strays:
        chosen.error(_complaint_about(strays[0].strip(), chosen))
    if hasattr(arguments, "formula"):
        arguments.formula = arguments.formula.strip()
    return arguments


def _add_problem_options(solve: _Parser) -> None:
    solve.add_argument("exercise", nargs="?", metavar="EXERCISE.toml", help="a file to solve, in place of --signal")
    solve.add_argument("--signal", metavar="FORMULA", help="its autocorrelation, spectrum or white variance")
    solve.add_argument("--noise", metavar="FORMULA", help="the same for the added noise (default: none)")
    solve.add_argument("--channel", metavar="G", help="a filter that the signal passes before the noise is added")
    solve.add_argument("--model", metavar="TEXT", help="a whole model in place of --signal, with ; between its lines")
    solve.add_argument("--estimate", metavar="PROCESS", help='what to estimate in the model, such as "s(n+1)"')
    solve.add_argument(
        "--from", metavar="PROCESS", action="append", help="what is observed; repeat it for each channel"
    )
    solve.add_argument("--filter", type=_choice, choices=FILTERS, help="just this one (default: the Wiener filters)")
    solve.add_argument("--using", metavar="H", help="a filter of your own, to compare with them")
    solve.add_argument(
        "--two-sided",
        metavar="POSITIONS",
        nargs="?",
        const=True,
        help="the channels, from 0, whose future the causal filter may use; alone, read the unstable poles of --using "
        "as anticausal",
    )
    solve.add_argument("--exclude", metavar="LAGS", help="lags that the noncausal filter must not use, such as 0,1")
    solve.add_argument(
        "--taps",
        metavar="N",
        help="a count or a letter, lags such as -1,0,1, or [[0,1],[2]] by channel (default: 3); "
        "in continuous time, real lags",
    )
    shift = solve.add_mutually_exclusive_group()
    shift.add_argument(
        "--predict", metavar="M", help="estimate s(n + M); M may be a letter, and in continuous time any real number"
    )
    shift.add_argument("--smooth", metavar="M", help="estimate s(n - M)")


def _add_shared_options(command: _Parser, *, has_both_times: bool, has_plot: bool) -> None:
    # A command for discrete time takes it only to say what to use in its place.
    meaning = "work in continuous time, with tau, t and s" if has_both_times else argparse.SUPPRESS
    command.add_argument("--continuous", action="store_true", help=meaning)
    if has_plot:
        command.add_argument(
            "--plot", metavar="FILE", help="also draw the result, as .png, .pdf or .svg, and in the HTML, PDF or LaTeX"
        )
    command.add_argument("--assume", metavar="TEXT", action="append", default=[], help='such as "0 < a < 1, r > 0"')
    command.add_argument("--set", metavar="a=VALUE", action="append", default=[], help="give a letter a value")
    command.add_argument(
        "--show", metavar="NAMES", action="append", default=[], help="further quantities, such as R,eigenvalues, or all"
    )
    command.add_argument("--steps", action="store_true", help="show the derivation")
    command.add_argument("--detail", type=str.lower, choices=DETAILS, help="of the derivation (default: full)")
    command.add_argument("--method", type=str.lower, choices=METHODS, help="of the derivation, where there is a choice")
    command.add_argument(
        "--notation", metavar="ROLE=NAME", action="append", default=[], help='such as "taps=w, mse=xi_min, brackets=[]"'
    )
    command.add_argument("--verify", action="store_true", help="check the result by numerical integration")
    command.add_argument("--digits", metavar="N", type=int, default=6, help="significant digits (default: 6)")
    command.add_argument("--format", type=_choice, choices=_FORMATS, help="(default: text, or as -o implies)")
    command.add_argument("--fragment", action="store_true", help="LaTeX with no preamble, for your own document")
    command.add_argument("--label", metavar="TEXT", help="what the labels of LaTeX equations start with")
    command.add_argument("--width", metavar="LENGTH", help="the line that LaTeX must fit, such as 108mm for a slide")
    command.add_argument("-o", dest="output", metavar="FILE", help="write to .txt, .tex, .md, .html, .json or .pdf")


def _choice(word: str) -> str:
    plain = word.lower().replace("-", "")
    if plain == "pdf":
        raise argparse.ArgumentTypeError("a PDF needs a file, as in -o solutions.pdf")
    return {"txt": "text", "tex": "latex", "md": "markdown", "zeroforcing": "zero-forcing"}.get(plain, plain)


def _with_minus_signs_kept(argv: Sequence[str], command: _Parser) -> list[str]:
    """argparse would take a formula that starts with a minus sign for an option."""
    words: list[str] = []
    options = command.options()
    for place, word in enumerate(argv):
        if word == "--":
            return [*words, *argv[place:]]
        name = word.partition("=")[0]
        # argparse would keep the last, and solve another problem than the one that was meant.
        if (
            options.get(name)
            and name not in ("--assume", "--from", "--show", "--set", "--notation")
            and any(name == seen.partition("=")[0] for seen in words)
        ):
            command.error(f"{name} is given twice")
        if not re.match(r"-[^-]", word) or word in options:
            words.append(word)
        elif words and options.get(words[-1]):
            words[-1] += f"={word}"
        else:
            words.append(f" {word}" if argv[0] in COMMANDS else word)
    return words


def _complaint_about(stray: str, command: _Parser) -> str:
    if not stray.startswith("--"):
        return f"{stray!r} is not expected here. If it is part of a formula, put the whole formula in quotes"
    name = stray.partition("=")[0]
    if (meant := _OTHER_WORDS.get(name.lower())) in command.options():
        return f"{name} is not an option here. Use {meant}"
    close = ["-o"] if name.startswith("--o") else get_close_matches(name.lower(), command.options(), n=1, cutoff=0.7)
    return f"{name} is not an option here" + (f". The nearest is {close[0]}" if close else "")

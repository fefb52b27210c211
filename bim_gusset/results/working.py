"""The working of a check: plain Python computes each value, and a `Working` records how.

Formulas are typed in ASCII with `+ - * / ^`, brackets, `pi`, `30°` and the functions in FUNCTIONS. They are
shown with Greek letters and `·`. Text is made only when the steps are asked for, so a discarded working is cheap.
"""

import re
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from itertools import starmap
from operator import itemgetter
from typing import Any, NamedTuple

from bim_gusset.results import Input, Origin, Step
from bim_gusset.results.slotted import trusted

FUNCTIONS = frozenset({"sqrt", "min", "max", "abs", "sin", "cos", "tan", "ln", "pi"})
UNIT_SCALES = {"kN": 1e3, "kNm": 1e6, "kNm/rad": 1e6, "kNm²": 1e9}
"""N and mm in one shown unit. Other units are shown as they are."""

_GREEK = {
    "alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "epsilon": "ε", "eta": "η", "theta": "θ",
    "lambda_bar": "λ", "mu": "μ", "pi": "π", "rho": "ρ", "sigma": "σ", "tau": "τ", "Phi": "Φ", "chi": "χ", "psi": "ψ",
    "omega": "ω", "xi": "ξ", "zeta": "ζ", "nu": "ν", "kappa": "κ", "phi": "φ", "Delta": "Δ",
}  # fmt: skip
_GREEK_WORD = re.compile(rf"\b({'|'.join(_GREEK)})(?![A-Za-z])")
_SYMBOL = re.compile(r"\b[A-Za-z]\w*")


_Line = tuple[str, str, bool, float, str, str]
"""Symbol, formula, whether that is more than free text, value, unit and source. Plain, since most are never read."""
_Written = tuple[str, str, tuple[str, ...], tuple[float, ...] | None, float, str, str]
"""The same, with the names and the values of the symbols in its formula."""


class _Side(NamedTuple):
    """A side calculation, as far as it had come when it was included."""

    working: "Working"
    length: int
    names: dict[str, str]
    suffix: str

    def written(self) -> list[_Written]:
        lines, names = self.working._written(self.length), self.names
        if self.suffix:
            defined = {(shown := names.get(line[0], line[0])): shown + self.suffix for line in lines}
            names = defined | {symbol: defined.get(shown, shown) for symbol, shown in names.items()}
        return _renamed(lines, names)


class Working:
    """The lines of one calculation. A symbol keeps one value throughout.

    A reader must be able to follow it from the sheet alone. So each symbol in a formula is an input of the item or an
    earlier step: `given` is for values that stand there already, `found` for any other that has no formula.
    """

    __slots__ = ("_lines", "_names", "_values")

    def __init__(self, **values: float) -> None:
        self._values = values
        self._names: dict[str, str] = {}
        self._lines: list[_Line | _Side] = []

    def given(self, **values: float) -> None:
        """Name inputs of the item, or steps of an earlier check, for later formulas. They get no line of their own."""
        self._values.update(values)

    def called(self, **names: str) -> "Working":
        """Print a general rule's symbols under the names that this item has for them: `called(t="t1_A")`."""
        self._names.update(names)
        return self

    def step(self, symbol: str, formula: str, value: float, unit: str = "", source: str = "") -> float:
        """Record `symbol = formula` and hand back `value`, which is in N and mm whatever unit it is shown in."""
        self._values[symbol] = value
        self._lines.append((symbol, formula, True, value, unit, source))
        return value

    def found(self, symbol: str, how: str, value: float, unit: str = "", source: str = "") -> float:
        """Record a value from a solver, a table or a measurement; `how` is free text."""
        self._values[symbol] = value
        self._lines.append((symbol, how, False, value, unit, source))
        return value

    def include(self, other: "Working", suffix: str = "") -> None:
        """Append a side calculation, such as that of one end, with `suffix` on the symbols that it defines.

        Later formulas may use them under their new names.
        """
        self._lines.append(_Side(other, len(other._lines), other._names.copy(), suffix))

    def steps(self) -> tuple[Step, ...]:
        """The lines as result records."""
        return tuple(starmap(_step, _renamed(self._written(len(self._lines)), self._names)))

    def _written(self, length: int) -> list[_Written]:
        """Its first lines, still without its own names."""
        lines, known = [], self._values
        for line in self._lines[:length]:
            if isinstance(line, _Side):
                for each in line.written():
                    known.setdefault(each[0], each[4])
                    lines.append(each)
                continue
            symbol, formula, is_formula, value, unit, source = line
            if is_formula:
                used, fetch = _symbols(formula)
                lines.append((symbol, formula, used, fetch(known), value, unit, source))
            else:
                lines.append((symbol, formula, (), None, value, unit, source))
        return lines


def _renamed(lines: list[_Written], names: Mapping[str, str]) -> list[_Written]:
    if not names:
        return lines
    shown = names.get
    return [
        (shown(symbol, symbol), formula, used and tuple(map(shown, used, used)), values, value, unit, source)
        for symbol, formula, used, values, value, unit, source in lines
    ]


@lru_cache(maxsize=4096)
def _symbols(formula: str) -> tuple[tuple[str, ...], Callable[[Any], tuple[float, ...]]]:
    """Those that it uses, and what fetches their values."""
    names = _parsed(formula)[2]
    return names, itemgetter(*names) if len(names) > 1 else lambda known: tuple([known[name] for name in names])


@lru_cache(maxsize=16384)
def _step(
    symbol: str, formula: str, names: tuple[str, ...], values: tuple[float, ...] | None, value: float, unit: str,
    source: str,
) -> Step:  # fmt: skip
    """Equal lines are one object: members of one section and grade share most of their working."""
    numbers = ""
    if values is not None:
        formula, template = _with_names(formula, names)
        numbers = template.format(*map(number, values))
    # The cache takes -0.0 for 0.0, so the result must not show which came first.
    scaled = float(value) / UNIT_SCALES.get(unit, 1.0) + 0.0
    return trusted(Step, (greek(symbol), formula, numbers, scaled, unit, source))


@lru_cache(maxsize=4096)
def _with_names(formula: str, names: tuple[str, ...]) -> tuple[str, str]:
    """The formula as shown, with these names in the places of its symbols, and its template for numbers."""
    shown, template, symbols = _parsed(formula)
    if names != symbols:
        renamed = dict(zip(symbols, names, strict=True))
        shown = _parsed(_SYMBOL.sub(lambda match: renamed.get(match[0], match[0]), formula))[0]
    return shown, template


class Inputs:
    """Collects the inputs of an item, each with its origin."""

    def __init__(self, default: Origin, origins: Iterable[tuple[str, Origin]] = ()) -> None:
        self._default = default
        self._origins = dict(origins)
        self.listed: list[Input] = []

    def origin(self, field: str) -> Origin:
        """The origin of a dotted field name, or else that of the record which holds it."""
        while field and field not in self._origins:
            field = field.rpartition(".")[0]
        return self._origins.get(field, self._default)

    def add(
        self, symbol: str, value: float | str, unit: str, meaning: str, field: str = "", origin: Origin | None = None
    ) -> None:
        """List a value, given in N and mm. Its origin is that of `field` unless one is named."""
        if not isinstance(value, str):
            value = value / UNIT_SCALES.get(unit, 1.0) + 0.0
        self.listed.append(_input(symbol, value, unit, origin or self.origin(field), meaning))


@lru_cache(maxsize=4096)
def _input(symbol: str, value: float | str, unit: str, origin: Origin, meaning: str) -> Input:
    return Input(symbol=greek(symbol), value=value, unit=unit, origin=origin, meaning=meaning)


@lru_cache(maxsize=4096)
def number(value: float) -> str:
    """Six significant digits, in brackets if negative so that it can stand anywhere in a formula."""
    text = f"{float(value) + 0.0:.6g}".replace("e+0", "e").replace("e+", "e").replace("e-0", "e-")
    return f"({text})" if value < 0 else text


@lru_cache(maxsize=4096)
def greek(text: str) -> str:
    """`gamma_M1` as `γ_M1`."""
    return _GREEK_WORD.sub(lambda match: _GREEK[match[1]], text)


@lru_cache(maxsize=4096)
def _parsed(formula: str) -> tuple[str, str, tuple[str, ...]]:
    """The formula as shown, its template for numbers, and the symbols that fill the template."""
    formula = re.sub(r" ?\* ?", "·", formula)
    names = tuple(name for name in _SYMBOL.findall(formula) if name not in FUNCTIONS)
    template = _SYMBOL.sub(lambda match: greek(match[0]) if match[0] in FUNCTIONS else "{}", formula)
    return greek(formula), template, names

"""The functions that `bim_gusset` offers to Python programs."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from bim_gusset.catalogue.settings_file import load_settings
from bim_gusset.common.files import ensure_writable
from bim_gusset.common.sharing import cores_for
from bim_gusset.common.units import parse_units
from bim_gusset.kinds.calc import calc as calculate
from bim_gusset.kinds.what_if import case_of, with_changes
from bim_gusset.loads.in_memory import force_inputs
from bim_gusset.outputs import write_outputs
from bim_gusset.pipeline import run_audit
from bim_gusset.report.json_file import load_results
from bim_gusset.results import Item, Results
from bim_gusset.results.diff import Diff, compare
from bim_gusset.settings import Settings
from bim_gusset.settings.kinds import kinds_named
from bim_gusset.settings.reading import read_toml, validated
from bim_gusset.shell.many import ensure_solver

PathLike = str | os.PathLike[str]
ForcesLike = PathLike | Iterable[PathLike] | Iterable[Mapping[str, Any]] | None
SettingsLike = Settings | Mapping[str, Any] | PathLike | None

_NO_SHELL = "No shell analysis was run. Of typed cases it takes K1, K2, slotted_hollow, spliced_strut and other_gusset."


def audit(
    model: PathLike,
    forces: ForcesLike = None,
    settings: SettingsLike = None,
    *,
    units: str | None = None,
    out: PathLike | None = None,
    decisions: PathLike | None = None,
    kinds: str | Iterable[str] | None = None,
    shell: bool = False,
) -> Results:
    """Audit a model and return the results. Files are written only if `out` names a folder.

    `forces` is a file, several, or the rows of a force table as dicts or as a data frame.
    `settings` is a settings file, or its content as a dict. `units`, such as "kN,m", is for force files
    that state none. `decisions` is the file that `accept` writes. `kinds`, such as ["K1", "K2"], narrows
    the audit. `shell` adds the shell analysis, as --shell does.
    Raises InputError for input that cannot be used.
    """
    inputs = force_inputs(forces)
    chosen = as_settings(settings, units)
    if kinds is not None:
        chosen = chosen.model_copy(update={"kinds": kinds_named(kinds)})
    if shell:
        chosen = chosen.model_copy(update={"shell": chosen.shell.switched_on()})
    if out is not None:
        ensure_writable(Path(out))
    file = Path(settings) if isinstance(settings, str | os.PathLike) else None
    decided = Path(decisions) if decisions else None
    with cores_for(Path(model)) as cores:
        done = run_audit(Path(model), inputs, chosen, settings_file=file, decisions_file=decided, cores=cores)
        if out is not None:
            write_outputs(done, Path(out))
    return done.results


def calc(
    case: PathLike | Mapping[str, Any] | Item,
    settings: SettingsLike = None,
    *,
    changes: Mapping[str, Any] | None = None,
    shell: bool = False,
) -> Item:
    """Run the checks on typed numbers: a case file, its content as a dict, or an item of `audit` or `calc`.

    `changes` gives other values, such as {"end_A.t1_mm": 25}. `shell` adds the shell analysis. Raises InputError.
    """
    chosen = None if settings is None else as_settings(settings)
    if isinstance(case, Item):
        case, own = case_of(case)
        chosen = chosen or own
    if changes:
        case = with_changes(case if isinstance(case, Mapping) else read_toml(Path(case)), changes)
    if shell:
        chosen = chosen or Settings()
        chosen = chosen.model_copy(update={"shell": chosen.shell.model_copy(update={"items": "all"})})
        ensure_solver(chosen)
    item = calculate(case if isinstance(case, Mapping) else Path(case), chosen)
    if shell and "shell_analysis" not in item.figures:
        return item.model_copy(update={"warnings": (*item.warnings, _NO_SHELL)})
    return item


def diff(old: Results | PathLike, new: Results | PathLike) -> Diff:
    """What changed between two audits, each given as results or as their file. Raises InputError."""
    return compare(*(each if isinstance(each, Results) else load_results(Path(each)) for each in (old, new)))


def as_settings(settings: SettingsLike, units: str | None = None) -> Settings:
    """Settings from any of the forms in which they may be given."""
    if isinstance(settings, Mapping):
        settings = validated(Settings, dict(settings), "settings")
    elif not isinstance(settings, Settings):
        settings = Settings() if settings is None else load_settings(Path(settings))
    if units is None:
        return settings
    parse_units(units)
    return settings.model_copy(update={"units": units})

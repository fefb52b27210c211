"""One audit, from files to results: read, shape, recognise, load, check."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from bim_gusset.catalogue import load_lookup
from bim_gusset.common.allowance import UNLIMITED, Allowance
from bim_gusset.common.spare_cores import SpareCores
from bim_gusset.connect.graph import graph_of
from bim_gusset.decisions.file import read_decisions
from bim_gusset.decisions.fingerprint import with_fingerprints
from bim_gusset.decisions.lapsing import with_decisions
from bim_gusset.formats import Context, Progress, no_progress, reader_for
from bim_gusset.geometry.locating import with_places
from bim_gusset.geometry.structure import shape_model
from bim_gusset.kinds.calculations import Calculations
from bim_gusset.kinds.checking import check_all
from bim_gusset.kinds.idle_settings import idle_settings
from bim_gusset.kinds.ledger import ledger_of
from bim_gusset.kinds.missing import missing_inputs
from bim_gusset.kinds.narrowing import narrowed
from bim_gusset.kinds.registry import find_subjects
from bim_gusset.loads.reading import ForceInput
from bim_gusset.loads.sources import load_forces
from bim_gusset.model import Model
from bim_gusset.results import STATUSES, Item, Notice, Results
from bim_gusset.settings import Settings
from bim_gusset.settings.reading import read_toml
from bim_gusset.shell.many import ensure_solver
from bim_gusset.version import VERSION


@dataclass(frozen=True, eq=False)
class Audit:
    """The results, with what the writers need beside them."""

    model: Model
    results: Results
    context: Context
    inputs: tuple[Path, ...] = ()
    """The files that were read. No output takes their place."""

    def for_writers(self) -> "Audit":
        """Without the items' typed cases, which keep all the measured geometry in memory."""
        items = tuple(item.model_copy(update={"typed": None}) for item in self.results.items)
        return replace(self, results=self.results.model_copy(update={"items": items}))


def run_audit(
    path: Path,
    force_paths: Sequence[ForceInput],
    settings: Settings,
    progress: Progress = no_progress,
    settings_file: Path | None = None,
    decisions_file: Path | None = None,
    allowance: Allowance = UNLIMITED,
    cores: SpareCores | None = None,
) -> Audit:
    """Audit one model. Writes nothing. Raises InputError."""
    context = Context(settings, load_lookup(settings), progress, allowance, cores or SpareCores())
    ensure_solver(settings)
    assumptions = _assumptions(context)
    decisions = read_decisions(decisions_file) if decisions_file else ()

    model = reader_for("model_readers", path).read_model(path, context)
    structure = shape_model(model, context)
    forces = load_forces(force_paths, structure, context)
    calculations = Calculations(forces, context)
    subjects, on_recognition = find_subjects(structure, context, calculations.begin_early)
    subjects, left_out, on_kinds = narrowed(subjects, settings.kinds, forces)
    items, on_checks = check_all(subjects, structure, calculations, context)

    ledger = ledger_of(graph_of(structure), dict(zip(subjects, items, strict=True)), left_out)
    notices = [*model.notices, *structure.notices, *on_recognition, *on_kinds, *forces.notices(), *on_checks]
    if unused := context.overrides.unused(model.elements):
        notices.append(Notice.about("unused_overrides", "override(s)", "in the settings select no part", unused))
    if not left_out:
        notices += idle_settings(settings, subjects, items, model.elements)
    items, on_decisions = with_decisions(with_places(with_fingerprints(items, structure, context), model), decisions)
    notices += [*on_decisions, *_on_settings_file(settings_file)]
    results = Results(
        program_version=VERSION,
        model=model.source,
        force_files=forces.files,
        settings=_stated(settings),
        part_count=len(model.elements),
        assumptions=assumptions,
        ledger=ledger,
        missing=missing_inputs(items),
        notices=tuple(sorted(notices, key=lambda notice: not notice.gap)),
        items=tuple(sorted(items, key=severity)),
    )
    return Audit(model, results, context, (path, *(each for each in force_paths if isinstance(each, Path))))


def _on_settings_file(file: Path | None) -> list[Notice]:
    if file is None or read_toml(file).keys() - {"version"}:
        return []
    return [Notice(topic="empty_settings", text=f"{file.name} sets nothing, so the defaults hold. Was it saved?")]


def _stated(settings: Settings) -> dict[str, Any]:
    """As the results give them: files without their folders."""
    stated = settings.model_dump(mode="json")
    stated["mappings"] = [Path(name).name for name in settings.mappings]
    stated["shell"] |= {key: Path(name).name for key, name in settings.shell.paths().items()}
    return stated


def severity(item: Item) -> tuple[int, float, float, tuple[str, ...]]:
    """Sorts worst first: by status, then utilisation, then by how far the plates fall below the ordinary check."""
    ratio = 9.0 if item.resistance_ratio is None else round(item.resistance_ratio, 4)
    return STATUSES.index(item.status), -round(item.utilisation or 0.0, 4), ratio, item.global_ids


def _assumptions(context: Context) -> tuple[str, ...]:
    settings = context.settings
    factors = context.lookup.factors(settings.factors)
    lines = [
        f"Partial factors ({settings.factors.national_annex}): γM0 = {factors.gamma_M0:g}, γM1 = {factors.gamma_M1:g}, "
        f"γM2 = {factors.gamma_M2:g}.",
        "Forces are design values, static, with tension positive.",
        "Parts that touch in the model are welded together, unless bolts or cleats show otherwise.",
    ]
    if (annex := context.lookup.annex(settings.factors.national_annex)) and not annex.confirmed:
        strengths = "those of the product standards" if annex.product_strengths else "those of EN 1993-1-1 Table 3.1"
        lines.append(
            "These factors are as commonly quoted and were not compared with the annex itself. "
            f"Steel strengths are {strengths}. The annex's other choices are not applied."
        )
    if settings.steel.default_grade:
        lines.append(f"Parts without a grade in the model are {settings.steel.default_grade}, as set.")
    if settings.bolts.default_class:
        lines.append(f"Bolts without a class in the model are {settings.bolts.default_class}, as set.")
    if settings.override:
        lines.append(f"{len(settings.override)} override(s) in the settings change these for chosen parts.")
    return tuple(lines)

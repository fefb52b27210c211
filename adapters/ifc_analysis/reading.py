"""From a file to a force table, or to a model of bars."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from bim_gusset.common.units import parse_units
from bim_gusset.errors import InputError
from bim_gusset.formats import Context
from bim_gusset.loads.analysed_model import AnalysedModel
from bim_gusset.loads.analysed_parts import PLAUSIBLE_LENGTHS, model_of_bars
from bim_gusset.loads.bar_axes import bar_axes
from bim_gusset.model import Model
from bim_gusset.model.analysis import AnalysisModel, Bar
from bim_gusset.model.forces import ForceTable
from bim_gusset.results import Notice, SourceFile

from ..ifc.placements import Space
from ..ifc.relations import Relations, text_at
from ..ifc.source import EXPORT_AGAIN, Original, load
from ..ifc.step import BROKEN, Step, cause_of, layout_of
from ..ifc.units import read_units
from .frame import CURVE_MEMBERS, Frame
from .loads import Loads
from .results import read_end_forces, read_reactions, with_results
from .scales import Scales

_UP = (0.0, 0.0, 1.0)


def read_forces(path: Path, context: Context) -> ForceTable:
    """The analysis model of an IFC file, with its results if it has any."""
    data, digest, _ = load(path)
    step = Step(layout_of(data, path))
    if not step.keys_of(*CURVE_MEMBERS):
        remedy = "Export it from the analysis program with the structural analysis view, or give a force table"
        raise InputError("The IFC file holds no analysis model with bars", remedy, path, "IfcStructuralCurveMember")
    try:
        return _table(step, path, SourceFile(name=path.name, sha256=digest, format=f"{step.schema} analysis"), context)
    except BROKEN as error:
        raise InputError(f"The analysis model cannot be read: {cause_of(error)}", EXPORT_AGAIN, path) from None


def _table(step: Step, path: Path, source: SourceFile, context: Context) -> ForceTable:
    frame, notices = _frame(step, path, context)
    if not frame.bars:
        raise InputError(f"No curve member can be read ({frame.unread[:1]})", EXPORT_AGAIN, path)
    loads = Loads(frame)
    reactions, unsolvable = read_reactions(frame, loads, source), (*frame.unsolvable, *loads.unsolvable)
    model = replace(_bare(frame), load_cases=tuple(loads.cases.values()), unsolvable=unsolvable)
    lengths = bar_axes(model).lengths
    if not _is_plausible(frame):
        cause = (
            f"By the file's own unit its typical bar is {np.median(lengths) / 1e3:.4g} m long, so its units are wrong"
        )
        raise InputError(cause, "Give the true ones with --units, such as --units N,mm", path, "IfcUnitAssignment")
    ends = read_end_forces(frame, loads, lengths)
    if frame.scales.force is None and (ends.cases or loads.targets):
        raise InputError("The file states no unit of force", "Give it with --units, such as --units kN,m", path)
    if ends.unread:
        notices.append(Notice.about("unread_results", "result(s)", f"of {path.name} were left out", ends.unread, True))
    notices += _damage(step.damaged, path)
    table = replace(
        ForceTable.without_rows(source, model, tuple(notices)),
        combinations=loads.combinations,
        labels=loads.labels,
        reactions=reactions,
        characteristic=tuple(case.name for case in model.load_cases),
    )
    return with_results(table, ends, frame.to_world) if ends.cases else table


def _damage(records: Sequence[str], path: Path) -> list[Notice]:
    if not (damaged := list(dict.fromkeys(records))):
        return []
    text = f"of {path.name} cannot be read, such as {damaged[0]}, so loads or bars may be wrong. {EXPORT_AGAIN}"
    return [Notice.about("damaged_records", "record(s)", text, damaged, gap=True)]


def _frame(step: Step, path: Path, context: Context) -> tuple[Frame, list[Notice]]:
    """The units of the settings replace the file's only where those give bars of an absurd length."""
    given = parse_units(context.settings.units) if context.settings.units else None
    units, relations = read_units(step, path, given.length if given else None), Relations(step)
    scales = Scales.of(step, units.length, given.force if given else None)
    frame, notices = Frame(Space(step, units), scales, relations, context.lookup), []
    if given and not _is_plausible(frame):
        space = Space(step, replace(units, length=given.length))
        frame = Frame(space, Scales(given.length, given.force), relations, context.lookup)
        text = (
            f"The units that {path.name} declares give bars of an absurd length, so {context.settings.units} was used."
        )
        notices.append(Notice(topic="analysis_units", text=text))
    if frame.unread:
        notices.append(
            Notice.about("unread_bars", "curve member(s)", f"of {path.name} could not be read", frame.unread, True)
        )
    return frame, notices


def _bare(frame: Frame) -> AnalysisModel:
    return AnalysisModel(frame.nodes, tuple(frame.bars.values()), _UP, frame.supports)


def _is_plausible(frame: Frame) -> bool:
    return not frame.bars or bool(
        PLAUSIBLE_LENGTHS[0] < np.median(bar_axes(_bare(frame)).lengths) < PLAUSIBLE_LENGTHS[1]
    )


def with_analysis(model: Model, step: Step, context: Context) -> Model:
    """A model whose file has curve members. Where it has no parts with a body, those become its members."""
    has_forces = any(kind.startswith(("IFCSTRUCTURALLOAD", "IFCSTRUCTURALRESULT")) for kind in step.kinds())
    unchanged = AnalysedModel(**vars(model), has_forces=has_forces)
    if model.elements:
        return unchanged
    known = len(step.damaged)
    try:
        frame, notices = _frame(step, model.path, context)
        notices += _damage(step.damaged[known:], model.path)
    except BROKEN as error:
        text = f"The analysis model in {model.source.name} cannot be read: {cause_of(error)}. {EXPORT_AGAIN}."
        return replace(unchanged, notices=(*model.notices, Notice(topic="unusable_analysis", text=text, gap=True)))
    if not frame.bars:
        return replace(unchanged, notices=(*model.notices, *notices))
    keys = {bar.name: key for key, bar in frame.bars.items()}

    def identity(number: int, bar: Bar) -> tuple[int, str]:
        return keys[bar.name], text_at(step[keys[bar.name]], 0) or f"#{keys[bar.name]}"

    made = model_of_bars(model.path, model.source, _bare(frame), identity, context)
    companions: dict[int, list[int]] = {}
    for name, key in made.bar_keys.items():
        companions.setdefault(key, []).append(keys[name])
    related = {global_id for bar in frame.bars.values() for global_id in bar.product_ids}
    kept = [each for notice in model.notices if (each := _without_related(notice, related))]
    assert isinstance(model.native, Original)
    native = replace(model.native, companions=companions)
    return replace(
        made, notices=(*kept, *notices, *made.notices), frames=model.frames, native=native, has_forces=has_forces
    )


def _without_related(notice: Notice, related: set[str]) -> Notice | None:
    """A part without a body is no loss where bars stand for it."""
    if notice.topic != "parts_without_body":
        return notice
    names = [name for name in notice.names if name.rpartition("(")[2].partition(",")[0] not in related]
    text = "have neither a solid body nor a curve member, and are in no check"
    return Notice.about(notice.topic, "part(s)", text, names, gap=True) if names else None

"""The load stage: opens the force files and answers which rows act on a part."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress
from typing import Protocol

import numpy as np

from bim_gusset.errors import InputError
from bim_gusset.formats import Context
from bim_gusset.geometry.parts import Part
from bim_gusset.geometry.structure import Structure
from bim_gusset.loads.analysed_model import AnalysedModel
from bim_gusset.loads.by_name import NamedForces
from bim_gusset.loads.doubts import Doubts, Matched
from bim_gusset.loads.joining import joined_to_models
from bim_gusset.loads.properties import typed_forces
from bim_gusset.loads.reading import ForceInput, read_all_forces
from bim_gusset.loads.signs import reversals, reversed_in
from bim_gusset.model.forces import COMPONENTS, ForceTable, Loading
from bim_gusset.results import Notice, SourceFile
from bim_gusset.settings.matching import MatchingOptions


class ForceSource(Protocol):
    """Forces that are joined to a model."""

    def on(self, part: Part) -> Loading:
        """The rows on a part: x from the start of its axis, My about its section's y.

        My > 0 stretches the section's lower side and Vz = dMy/dx. Where `part.upward` is 0 the sign of My is unknown.
        """

    def at_support(self, part: Part, x: float) -> Loading:
        """The reaction of the support at `x` on a part, as forces in its section, with the signs of `on`.

        It includes what braces bring to that node. It is empty where the files show no support there.
        """


@dataclass(frozen=True)
class Forces:
    """All force sources of an audit as one."""

    doubts: Doubts
    files: tuple[SourceFile, ...] = ()
    remarks: tuple[Notice, ...] = ()
    told: frozenset[Notice] = frozenset()
    """What the model's reader has said already, where a force file is the model."""
    reversing: tuple[str, ...] = ()
    """The forces that get the other sign where theirs is not certain."""

    def on(self, part: Part) -> Loading:
        loadings = [self._signed(source, source.on(part)) for source in self.doubts.sources]
        return replace(joined(loadings), doubts=self.doubts.about(part, loadings))

    def at_support(self, part: Part, x: float) -> Loading:
        loadings = [self._signed(source, source.at_support(part, x)) for source in self.doubts.sources]
        stated = [source.table.at_supports for source in self.doubts.sources]
        if any(len(loading) for loading in compress(loadings, stated)):
            loadings = [
                loading if is_stated else Loading() for loading, is_stated in zip(loadings, stated, strict=True)
            ]
        whole = joined(loadings)
        return replace(whole, doubts=(*whole.doubts, *self.doubts.about(part, loadings))) if len(whole) else whole

    def _signed(self, source: Matched, loading: Loading) -> Loading:
        unsigned = [name for name in self.reversing if name in source.table.unsigned]
        return replace(loading, values=reversed_in(loading.values, unsigned)) if unsigned else loading

    def reversals(self) -> list[tuple["Forces", str]]:
        """The other ways to read forces without signs, each with the doubt about an item that does not pass on it."""
        tables = [source.table for source in self.doubts.sources]
        return [(replace(self, reversing=names), doubt) for names, doubt in reversals(tables)]

    def notices(self) -> list[Notice]:
        """What the reader should know, such as rows that went to no item. Ask after all items have taken theirs."""
        unmatched = (notice for source in self.doubts.sources for notice in source.notices())
        every = (*self.remarks, *self.doubts.notices(), *unmatched)
        return [notice for notice in dict.fromkeys(every) if notice not in self.told]


def load_forces(inputs: Sequence[ForceInput], structure: Structure, context: Context) -> Forces:
    """Read the files and join them to the model."""
    model, notices = structure.model, list[Notice]()
    if not isinstance(model, AnalysedModel):
        tables, reactions = read_all_forces(inputs, context)
    elif inputs:
        tables, reactions = read_all_forces(inputs, context, model.meshed)
        tables = _on_own_bars(tables, model)
        if model.has_forces and all(table.source.sha256 != model.source.sha256 for table in tables):
            text = f"The loads and results in {model.source.name} are not used. To use them too, add it with --forces."
            notices.append(Notice(topic="own_forces_replaced", text=text))
    else:
        tables, reactions = _own_tables(model, context, notices)
    for table in tables:
        if not len(table.values):
            text = f"{table.source.name} has neither results nor loads to solve for. Add its results with --forces."
            notices += [*table.notices, Notice(topic="no_results", text=text)]
    files = dict.fromkeys(source for table in (*tables, *reactions) for source in (table.source, *table.other_sources))
    sources = [_source(table, structure, context) for table in tables if len(table.values)]
    if reactions:
        from bim_gusset.loads.reactions import StatedReactions

        sources += [StatedReactions(table, structure, context.settings.matching, sources) for table in reactions]
    if context.settings.forces.properties:
        typed = typed_forces(model, context)
        sources += [NamedForces(typed, structure, MatchingOptions())] if len(typed.values) else []
        notices += typed.notices
    lost = [notice for table in tables if not len(table.values) for notice in table.notices]
    doubts = Doubts(sources, structure, context.settings.forces, lost)
    return Forces(doubts, tuple(files), tuple(notices), frozenset(model.notices))


def _own_tables(
    model: AnalysedModel, context: Context, notices: list[Notice]
) -> tuple[list[ForceTable], list[ForceTable]]:
    """Nobody asked for these forces, so their faults must not stop the audit."""
    if not model.has_forces:
        return [ForceTable.without_rows(model.source)], []
    try:
        return read_all_forces([model.path], context, model.meshed)
    except InputError as error:
        why = InputError(error.cause, error.remedy, place=error.place)
        text = f"The analysis model in {model.source.name} gives no forces. {why}"
        notices.append(Notice(topic="unusable_analysis", text=text, gap=True))
        return [], []


def _on_own_bars(tables: list[ForceTable], model: AnalysedModel) -> list[ForceTable]:
    """Results without geometry belong to the bars of the audited model."""
    if model.bars is None:
        return tables
    own = ForceTable.without_rows(model.source, model.bars)
    tables = [table for table in joined_to_models([own, *tables]) if table is not own]
    for number, table in enumerate(tables):
        keys = {model.bar_keys.get(name) for name in table.members}
        # A plain table names members, unless it tells the bars of one member apart.
        if table.model is None and None not in keys and (table.program_ids or len(keys) < len(table.members)):
            tables[number] = replace(table, model=model.bars, model_source=model.source)
    return tables


def _source(table: ForceTable, structure: Structure, context: Context) -> Matched:
    model, options = structure.model, context.settings.matching
    if table.model is None or not table.model.bars:
        return NamedForces(table, structure, options)
    from bim_gusset.loads.by_bar import BarForces  # only an analysis model needs the placing

    is_own = (table.model_source or table.source).sha256 == model.source.sha256
    if is_own and isinstance(model, AnalysedModel) and model.bars:
        return BarForces(table, structure, options, (model.bars_to_world, model.bar_keys))
    return BarForces(table, structure, options)


def joined(loadings: Sequence[Loading]) -> Loading:
    """The rows of several loadings as one. Cases of the same name stay one case."""
    filled = [loading for loading in loadings if len(loading)]
    warnings = tuple(dict.fromkeys(warning for loading in loadings for warning in loading.warnings))
    doubts = tuple(dict.fromkeys(doubt for loading in loadings for doubt in loading.doubts))
    if len(filled) < 2:
        return replace(filled[0] if filled else Loading(), warnings=warnings, doubts=doubts)
    numbers: dict[str, int] = {}
    indices = [
        np.array([numbers.setdefault(case, len(numbers)) for case in loading.cases], np.intp)[loading.case_index]
        for loading in filled
    ]
    return Loading(
        tuple(numbers),
        np.concatenate(indices),
        np.concatenate([loading.x for loading in filled]),
        np.concatenate([loading.values for loading in filled]),
        tuple(name for name in COMPONENTS if any(name in loading.given for loading in filled)),
        "; ".join(dict.fromkeys(loading.matched_by for loading in filled)),
        warnings,
        doubts,
    )

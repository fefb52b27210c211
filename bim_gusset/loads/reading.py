"""Opens the force files and turns what they hold into design forces."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, cast

from bim_gusset.errors import InputError
from bim_gusset.formats import Context, adapters, reader_for
from bim_gusset.loads.combining import combined
from bim_gusset.loads.doubts import with_level_noted
from bim_gusset.loads.envelopes import with_envelopes_resolved
from bim_gusset.loads.joining import joined_to_models
from bim_gusset.loads.signs import in_both_directions, with_signs
from bim_gusset.loads.solving import solved
from bim_gusset.model.forces import ForceRows, ForceTable

if TYPE_CHECKING:
    from bim_gusset.loads.cutting import Meshed

ForceInput = Path | ForceRows


def read_all_forces(
    inputs: Sequence[ForceInput], context: Context, meshed: "Meshed | None" = None
) -> tuple[list[ForceTable], list[ForceTable]]:
    """The tables of member forces, and those of the reactions that the files state. `meshed` is the audited mesh.

    Results are joined to their models, models without results solved, then combined. Every row acts together.
    A model that has neither results nor loads comes back without rows.
    """
    once = {each.absolute() if isinstance(each, Path) else each: each for each in inputs}.values()
    options = context.settings.forces
    files = [with_signs(_read(each, context), options) for each in once]
    if any(table.shell_results or (table.model and table.model.shells) for table in files):
        from bim_gusset.loads.cutting import with_meshes_cut  # few audits have shells

        files = with_meshes_cut(files, context.lookup, meshed)
    # Reactions by node number are of no use without the nodes.
    has_nodes = any(table.model for table in files)
    bare = [table for table in files if table.model is None and not len(table.values)]
    only_reactions = [table for table in bare if table.reactions and (has_nodes or not table.reactions.program_ids)]
    tables = _with_content([table for table in files if table not in only_reactions])
    tables = [solved(table, context) for table in joined_to_models(tables)]
    tables = [with_envelopes_resolved(table, options) for table in combined(tables, options)]
    tables = with_level_noted([in_both_directions(table, options) for table in tables])
    if not any(table.reactions for table in files):
        return tables, []
    from bim_gusset.loads.reactions import design_reactions

    return tables, design_reactions(files, options)


def _read(given: ForceInput, context: Context) -> ForceTable:
    if isinstance(given, Path):
        return cast(ForceTable, reader_for("force_readers", given).read_forces(given, context))
    return cast(ForceTable, adapters("force_readers")["tables"].read_rows(given, context))


def _with_content(tables: list[ForceTable]) -> list[ForceTable]:
    """A file that has only something to say, as a buckling run has, hands its notices to one with forces."""
    telling = [table for table in tables if table.model is None and not len(table.values)]
    kept = [table for table in tables if table not in telling]
    if not telling:
        return kept
    notices = tuple(notice for table in telling for notice in table.notices)
    heir = next((table for table in kept if len(table.values)), None)
    if heir is None:
        cause = " ".join(["The file holds no member forces.", *(notice.text for notice in telling[0].notices)])
        remedy = "Give the results of a static run too; NASTRAN prints them with FORCE(PRINT) = ALL"
        raise InputError(cause, remedy, telling[0].source.name)
    sources = (*heir.other_sources, *(table.source for table in telling))
    kept[kept.index(heir)] = replace(heir, notices=(*heir.notices, *notices), other_sources=sources)
    return kept

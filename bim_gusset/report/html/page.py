"""Puts the page together: its frame, and the data for its scripts."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product
from typing import Any

from pydantic_core import to_json

from bim_gusset.common.spare_cores import Offer, SpareCores, lots_of
from bim_gusset.model import Model
from bim_gusset.report.governing import deciding_check
from bim_gusset.report.grouping import equal_groups, open_first
from bim_gusset.report.html.packing import Pieces, packed
from bim_gusset.report.html.scene import Scene, scene_of
from bim_gusset.report.listing import schedule_row
from bim_gusset.report.sheet import SETTERS, Setters, outline_of
from bim_gusset.report.summary import summary_of
from bim_gusset.report.terms import LOOKS, QUALIFIERS, UNCONFIRMED
from bim_gusset.report.typeset import plain
from bim_gusset.results import RESISTANCES, Item, Results

_ROWS_WITHOUT_SCRIPTS = 200
_IN_A_BLOCK = dict.fromkeys(Setters._fields, 1024) | {"step": 2048, "view": 192, "chart": 128, "sheet": 256}
"""Some 300 kB of each sort: enough for a task, and little for a browser to unpack."""


def page_parts(model: Model, results: Results, cores: SpareCores) -> Iterator[str]:
    """The page's text, piece by piece. Other cores go on with it until it is asked for."""
    results = results.model_copy(update={"items": tuple(open_first(results))})
    summary, rows = summary_of(results), [schedule_row(item) for item in results.items]
    frame = cores.offer(partial(_frame, summary, rows[:_ROWS_WITHOUT_SCRIPTS], len(rows)))
    data, scene = _sheets(results.items, cores), scene_of(model)
    data["scene"] = cores.offer(partial(packed, scene.data))
    index = {
        "rows": [row | _links(item, scene) for row, item in zip(rows, results.items, strict=True)],
        "groups": equal_groups(results.items),
        "causes": [cause["positions"] for cause in summary["causes"]],
        "heading": " · ".join(
            filter(None, (summary["block"]["project"], summary["block"]["position"], summary["title"]))
        ),
        "meanings": QUALIFIERS | {"unconfirmed": UNCONFIRMED},
        "looks": {status: look._asdict() for status, look in LOOKS.items()},
        "kinds": {item.kind: item.kind_label or item.kind for item in results.items},
        "inABlock": _IN_A_BLOCK,
    }
    data["index"] = cores.offer(partial(packed, to_json(index)))
    return _parts(frame, data)


def _frame(summary: dict[str, Any], first_rows: list[dict[str, Any]], row_count: int) -> tuple[str, str]:
    """Only the process that does this imports the template engine."""
    from bim_gusset.report.html.frame import frame_of

    return frame_of(summary, first_rows, row_count)


def _sheets(items: Sequence[Item], cores: SpareCores) -> dict[str, Offer[str]]:
    """Named blocks of outlines, and of the parts that these refer to by number."""
    sorts = {sort: Pieces(make, _IN_A_BLOCK[sort], cores) for sort, make in SETTERS._asdict().items()}
    numbering = Setters(*(pieces.__getitem__ for pieces in sorts.values()))
    outlines = lots_of((outline_of(item, numbering) for item in items), _IN_A_BLOCK["sheet"])
    blocks = {"sheet": [cores.offer(partial(packed, to_json(lot))) for lot in outlines]}
    blocks |= {sort: pieces.blocks() for sort, pieces in sorts.items()}
    return {f"{sort}-{number}": offer for sort, offers in blocks.items() for number, offer in enumerate(offers)}


def _parts(frame: Offer[tuple[str, str]], data: dict[str, Offer[str]]) -> Iterator[str]:
    before, after = frame.result()
    yield before
    for name in list(data):
        yield f'<script type="text/plain" id="data-{name}">{data.pop(name).result()}</script>\n'
    yield after


def _links(item: Item, scene: Scene) -> dict[str, Any]:
    """What the filters and the 3D view need of an item."""
    check = deciding_check(item)
    # An item between two grid lines is found by either.
    crossings = map("/".join, product(*(span.split("-") for span in item.grid.split("/")))) if "-" in item.grid else ()
    return {
        "kind": item.kind,
        "standing": item.standing,
        "resistance": check.resistance if check else next(filter(None, (getattr(item, k) for k in RESISTANCES)), None),
        "ratio": item.utilisation,
        "names": plain(" ".join((item.name, item.kind, *item.related_marks, *crossings))),
        "ids": plain(" ".join((*item.global_ids, *item.related_ids))),
        "parts": [scene.part_numbers[key] for key in item.keys if key in scene.part_numbers],
        "related": [scene.part_numbers[key] for key in item.related_keys if key in scene.part_numbers],
        "joint": item.location_mm and [round(x) for x in (item.location_mm - scene.centre).tolist()],
    }

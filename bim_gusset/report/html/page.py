"""Puts the page together: summary, style, scripts and data."""

from base64 import b64encode
from collections.abc import Iterator
from functools import partial
from hashlib import sha256
from importlib.resources import files
from itertools import product
from typing import Any

from jinja2 import Environment, StrictUndefined
from markupsafe import Markup, escape
from pydantic_core import to_json

from bim_gusset.common.spare_cores import SpareCores
from bim_gusset.model import Model
from bim_gusset.report.governing import deciding_check
from bim_gusset.report.grouping import equal_groups, open_first
from bim_gusset.report.html.packing import PIECES_IN_A_BLOCK, Pieces, packed
from bim_gusset.report.html.scene import Scene, scene_of
from bim_gusset.report.listing import schedule_row
from bim_gusset.report.sheet import sheet_of
from bim_gusset.report.summary import summary_of
from bim_gusset.report.terms import LOOKS, QUALIFIERS, UNCONFIRMED
from bim_gusset.report.typeset import ITALIC, SUB, SUPER, plain, runs
from bim_gusset.results import RESISTANCES, Item, Results

_SCRIPTS = ("dom", "data", "sheet", "filters", "listing", "shapes", "painting", "viewer", "printing", "main")
_STYLES = ("page", "sheet", "print")
_TAGS = {ITALIC: "i", SUB: "sub", SUPER: "sup"}
_ROWS_WITHOUT_SCRIPTS = 200


def page_parts(model: Model, results: Results, cores: SpareCores) -> Iterator[str]:
    """The page's text, piece by piece. Other cores go on with the sheets until it is asked for."""
    results = results.model_copy(update={"items": tuple(open_first(results))})
    scene, pieces = scene_of(model), Pieces(cores)
    packed_scene = cores.offer(partial(packed, scene.data))
    # `loadSheet` in scripts/data.js puts back what the sheets share.
    sheets = [pieces.add(sheet_of(item, pieces.share)) for item in results.items]
    rows = [
        schedule_row(item) | _links(item, scene) | {"sheet": sheet}
        for item, sheet in zip(results.items, sheets, strict=True)
    ]
    summary = summary_of(results)
    index = {
        "rows": rows,
        "groups": equal_groups(results.items),
        "causes": [cause["positions"] for cause in summary["causes"]],
        "heading": " · ".join(
            filter(None, (summary["block"]["project"], summary["block"]["position"], summary["title"]))
        ),
        "meanings": QUALIFIERS | {"unconfirmed": UNCONFIRMED},
        "looks": {status: look._asdict() for status, look in LOOKS.items()},
        "kinds": {item.kind: item.kind_label or item.kind for item in results.items},
        "piecesInABlock": PIECES_IN_A_BLOCK,
    }
    colours = "".join(f".{status}{{--status:{look.colour}}}" for status, look in LOOKS.items())
    style = colours + "".join(_asset(f"styles/{name}.css") for name in _STYLES)
    own = "".join(_asset(f"scripts/{name}.js") for name in _SCRIPTS)
    library = f"/* three.js\n{_asset('vendor/three.LICENSE')}*/\n{_asset('vendor/three.min.js')}"
    script = f'{library}(() => {{\n"use strict";\n{own}}})();'

    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    environment.filters["typeset"] = _as_html
    return environment.from_string(_asset("page.html")).generate(
        summary,
        looks=LOOKS,
        first_rows=rows[:_ROWS_WITHOUT_SCRIPTS],
        row_count=len(rows),
        policy=_policy(script, style),
        style=Markup(style),
        script=Markup(script),
        index=Markup(packed(to_json(index))),
        scene=Markup(packed_scene.result()),
        blocks=map(Markup, pieces.blocks()),
    )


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


def _policy(script: str, style: str) -> str:
    """Only this script and this style may run, and nothing may be fetched."""
    script_hash, style_hash = (b64encode(sha256(text.encode()).digest()).decode() for text in (script, style))
    return (
        f"default-src 'none'; script-src 'sha256-{script_hash}'; style-src 'sha256-{style_hash}'; img-src data:; "
        "base-uri 'none'; form-action 'none'"
    )


def _as_html(text: str) -> Markup:
    return Markup().join(
        Markup(f"<{_TAGS[style]}>{escape(part)}</{_TAGS[style]}>") if style else part for style, part in runs(text)
    )


def _asset(name: str) -> str:
    return files("bim_gusset.report.html").joinpath(name).read_text(encoding="utf-8")

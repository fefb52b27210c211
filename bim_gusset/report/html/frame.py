"""The page without its data: summary, style and scripts."""

from base64 import b64encode
from hashlib import sha256
from importlib.resources import files
from typing import Any

from jinja2 import Environment, StrictUndefined
from markupsafe import Markup, escape

from bim_gusset.report.terms import LOOKS
from bim_gusset.report.typeset import ITALIC, SUB, SUPER, runs

_SCRIPTS = ("dom", "data", "sheet", "filters", "listing", "shapes", "painting", "viewer", "printing", "main")
_STYLES = ("page", "sheet", "print")
_TAGS = {ITALIC: "i", SUB: "sub", SUPER: "sup"}


def frame_of(summary: dict[str, Any], first_rows: list[dict[str, Any]], row_count: int) -> tuple[str, str]:
    """What stands before the data, and what follows it."""
    colours = "".join(f".{status}{{--status:{look.colour}}}" for status, look in LOOKS.items())
    style = colours + "".join(_asset(f"styles/{name}.css") for name in _STYLES)
    own = "".join(_asset(f"scripts/{name}.js") for name in _SCRIPTS)
    library = f"/* three.js\n{_asset('vendor/three.LICENSE')}*/\n{_asset('vendor/three.min.js')}"
    script = f'{library}(() => {{\n"use strict";\n{own}}})();'

    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    environment.filters["typeset"] = _as_html
    page = environment.from_string(_asset("page.html")).render(
        summary,
        looks=LOOKS,
        first_rows=first_rows,
        row_count=row_count,
        policy=_policy(script, style),
        style=Markup(style),
        script=Markup(script),
    )
    before, after = page.split("<!-- data -->\n")
    return before, after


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

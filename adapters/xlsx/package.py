"""The parts of an xlsx file that surround its sheets (ECMA-376)."""

import io
import re
import zipfile
from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import NamedTuple, TypeVar

from ..own_archives import store, xml_text

K = TypeVar("K")

_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN, _RELATIONS = f"{_SCHEMAS}/spreadsheetml/2006/main", f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPES = "application/vnd.openxmlformats"
_LONGEST_TEXT = 32767
"""Excel refuses a file with more in a cell."""
_LIKE_AN_ESCAPE = re.compile("_(?=x[0-9a-fA-F]{4}_)")
_FIRST_OWN_FORMAT = 164


class Look(NamedTuple):
    """How a cell is shown. Colours are RRGGBB."""

    number_format: str = ""
    align: str = "left"
    top: bool = False
    wrap: bool = False
    indent: int = 1
    bold: bool = False
    size: int = 11
    colour: str = "000000"
    fill: str = ""
    quoted: bool = False
    """Keeps a name such as =SUM(A1) text even after the user has edited its cell."""


class Sheet(NamedTuple):
    name: str
    markup: str
    """The content of its `worksheet` element."""
    table: str = ""
    """The range that has filters, and whose first row and first two columns are on every printed page."""


class Numbering(dict[K, int]):
    """Gives each key the next number when it is first asked for."""

    def __missing__(self, key: K) -> int:
        self[key] = number = len(self)
        return number


def packed(sheets: Sequence[Sheet], texts: Iterable[str], looks: Sequence[Look], created: datetime) -> bytes:
    """The file. Cells name `texts` and `looks` by their positions."""
    parts = [
        *((f"worksheets/sheet{n}.xml", "worksheet", "worksheet", sheet.markup) for n, sheet in enumerate(sheets, 1)),
        ("styles.xml", "styles", "styleSheet", _styles(looks)),
        ("sharedStrings.xml", "sharedStrings", "sst", "".join(map(_shared, texts))),
    ]
    files = {
        "[Content_Types].xml": _content_types([(path, kind) for path, kind, _, _ in parts]),
        "_rels/.rels": _relations(
            ("xl/workbook.xml", f"{_RELATIONS}/officeDocument"),
            ("docProps/core.xml", f"{_SCHEMAS}/package/2006/relationships/metadata/core-properties"),
        ),
        "xl/_rels/workbook.xml.rels": _relations(*((path, f"{_RELATIONS}/{kind}") for path, kind, _, _ in parts)),
        "xl/workbook.xml": _workbook(sheets),
        **{f"xl/{path}": f'<{tag} xmlns="{_MAIN}">{markup}</{tag}>' for path, _, tag, markup in parts},
        "docProps/core.xml": _properties(created),
    }
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, markup in files.items():
            store(archive, name, f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n{markup}'.encode(), 2)
    return content.getvalue()


def _shared(text: str) -> str:
    text = text[:_LONGEST_TEXT]
    # Excel reads _x0041_ as the letter A.
    content = xml_text(_LIKE_AN_ESCAPE.sub("_x005F_", text) if "_x" in text else text)
    return f"<si><t>{content}</t></si>" if text == text.strip() else f'<si><t xml:space="preserve">{content}</t></si>'


def _styles(looks: Sequence[Look]) -> str:
    """The first look is that of empty cells. The first two fills are prescribed."""
    formats, fonts, fills, cells = Numbering[str](), Numbering[str](), Numbering[str](), []
    none, _ = (fills[f'<fill><patternFill patternType="{name}"/></fill>'] for name in ("none", "gray125"))
    for look in looks:
        font = (
            f'<font>{"<b/>" * look.bold}<sz val="{look.size}"/><color rgb="FF{look.colour}"/>'
            '<name val="Calibri"/><family val="2"/></font>'
        )
        fill = (
            f'<fill><patternFill patternType="solid"><fgColor rgb="FF{look.fill}"/><bgColor indexed="64"/>'
            "</patternFill></fill>"
        )
        cells.append(
            f'<xf numFmtId="{_FIRST_OWN_FORMAT + formats[look.number_format] if look.number_format else 0}" '
            f'fontId="{fonts[font]}" fillId="{fills[fill] if look.fill else none}" borderId="0" xfId="0" '
            f'quotePrefix="{look.quoted:d}" applyNumberFormat="1" applyFont="1" applyFill="1" applyAlignment="1">'
            f'<alignment horizontal="{look.align}" vertical="{"top" if look.top else "bottom"}" '
            f'indent="{look.indent}" wrapText="{look.wrap:d}"/></xf>'
        )
    codes = (xml_text(code).replace('"', "&quot;") for code in formats)
    lists = {
        "numFmts": [f'<numFmt numFmtId="{n}" formatCode="{code}"/>' for n, code in enumerate(codes, _FIRST_OWN_FORMAT)],
        "fonts": list(fonts),
        "fills": list(fills),
        "borders": ["<border><left/><right/><top/><bottom/><diagonal/></border>"],
        "cellStyleXfs": ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>'],
        "cellXfs": cells,
        "cellStyles": ['<cellStyle name="Normal" xfId="0" builtinId="0"/>'],
    }
    return "".join(f'<{tag} count="{len(each)}">{"".join(each)}</{tag}>' for tag, each in lists.items() if each)


def _workbook(sheets: Sequence[Sheet]) -> str:
    listed = "".join(f'<sheet name="{each.name}" sheetId="{n}" r:id="rId{n}"/>' for n, each in enumerate(sheets, 1))
    names = "".join(
        f'<definedName name="_xlnm._FilterDatabase" localSheetId="{n}" hidden="1">{name}!{table}</definedName>'
        f'<definedName name="_xlnm.Print_Titles" localSheetId="{n}">{name}!$A:$B,{name}!$1:$1</definedName>'
        for n, (name, _, table) in enumerate(sheets)
        if table
    )
    return (
        f'<workbook xmlns="{_MAIN}" xmlns:r="{_RELATIONS}"><bookViews>'
        '<workbookView xWindow="240" yWindow="15" windowWidth="16095" windowHeight="9660"/></bookViews>'
        f"<sheets>{listed}</sheets>{names and f'<definedNames>{names}</definedNames>'}</workbook>"
    )


def _content_types(parts: Sequence[tuple[str, str]]) -> str:
    overrides = "".join(
        f'<Override PartName="/xl/{path}" ContentType="{_TYPES}-officedocument.spreadsheetml.{kind}+xml"/>'
        for path, kind in (("workbook.xml", "sheet.main"), *parts)
    )
    return (
        f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
        f'<Default Extension="rels" ContentType="{_TYPES}-package.relationships+xml"/>'
        '<Default Extension="xml" ContentType="application/xml"/>'
        f'<Override PartName="/docProps/core.xml" ContentType="{_TYPES}-package.core-properties+xml"/>'
        f"{overrides}</Types>"
    )


def _relations(*targets: tuple[str, str]) -> str:
    listed = (f'<Relationship Id="rId{n}" Type="{kind}" Target="{path}"/>' for n, (path, kind) in enumerate(targets, 1))
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{"".join(listed)}</Relationships>'


def _properties(created: datetime) -> str:
    time = f'xsi:type="dcterms:W3CDTF">{created:%Y-%m-%dT%H:%M:%SZ}'
    return (
        f'<cp:coreProperties xmlns:cp="{_SCHEMAS}/package/2006/metadata/core-properties" '
        'xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dcterms="http://purl.org/dc/terms/" '
        'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">'
        "<dc:creator>bim-gusset</dc:creator><cp:lastModifiedBy>bim-gusset</cp:lastModifiedBy>"
        f"<dcterms:created {time}</dcterms:created><dcterms:modified {time}</dcterms:modified></cp:coreProperties>"
    )

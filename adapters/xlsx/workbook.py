"""Lays the workbook's sheets out."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from math import isfinite

from ..presenting import COLOURS
from .columns import Column, Style, Value
from .package import Look, Numbering, Sheet, packed

_NUMBER_FORMATS: dict[Style, str] = {
    "plain": "0.000",
    "status": "",
    # A utilisation above 1 must not show as 1.00.
    "utilisation": '[>=1.01]0.00;[>1]"1.01";0.00',
    "share": "0%",
    "count": "0",
    "tenths": "0.0",
}
_WIDEST, _SUMMARY_WIDTHS = 80, (16, 110)
_PADDING = 0.7109375
"""What Excel adds to a column's width in characters."""
_EMPTY, _TEXT = Look(align="general", indent=0), Look(quoted=True)
_HEADING = Look(align="general", indent=0, bold=True, size=16)
_LABEL = Look(align="general", top=True, bold=True)
_PARAGRAPH = Look(align="general", top=True, wrap=True, quoted=True)
_TITLE = Look(top=True, wrap=True, bold=True, colour="FFFFFF", fill="26364A")
# Pale enough for black text.
_STATUSES: dict[Value, Look] = {
    status: Look(bold=status == "fail", fill=bytes(255 - (255 - c) // 3 for c in bytes.fromhex(colour)).hex().upper())
    for status, colour in COLOURS.items()
}
_FROZEN = (
    '<sheetView workbookViewId="0">'
    '<pane xSplit="2" ySplit="1" topLeftCell="C2" activePane="bottomRight" state="frozen"/>'
    '<selection pane="topRight" activeCell="C1" sqref="C1"/><selection pane="bottomLeft" activeCell="A2" sqref="A2"/>'
    '<selection pane="bottomRight"/></sheetView>'
)
_WITHOUT_GRID = '<sheetView showGridLines="0" tabSelected="1" workbookViewId="0"/>'


def laid_out(
    created: datetime, title: str, summary: Sequence[tuple[str, str]], tables: Mapping[str, Iterable[Column]]
) -> bytes:
    """The same input gives the same bytes."""
    book = _Book()
    sheets = [book.summary(title, summary), *(book.table(name, table) for name, table in tables.items())]
    return packed(sheets, book.texts, list(book.looks), created)


class _Book:
    """A cell is made as its markup from the end of its address on, which equal values share."""

    def __init__(self) -> None:
        self.texts, self.looks = Numbering[str](), Numbering[Look]({_EMPTY: 0})

    def summary(self, title: str, rows: Sequence[tuple[str, str]]) -> Sheet:
        names = [self._text(name, _STATUSES.get(name, _LABEL)) for name, _ in rows]
        texts = [self._text(text, _PARAGRAPH) for _, text in rows]
        cells = [self._text(title, _HEADING), "", *names], ["", "", *texts]
        return Sheet("Summary", _worksheet(cells, _SUMMARY_WIDTHS, is_table=False, fits_page=True))

    def table(self, name: str, all_columns: Iterable[Column]) -> Sheet:
        """A column that no row fills is left out, so a model of trusses has none for end plates."""
        cells, widths = [], []
        for title, values, style in all_columns:
            distinct = [value for value in dict.fromkeys(values) if value not in (None, "")]
            if values and not distinct:
                continue
            made, width = self._cells(distinct, style)
            side = "left" if any(isinstance(value, str) for value in distinct) else "right"
            cells.append([self._text(title, _TITLE._replace(align=side)), *map(made.get, values)])
            # With room for the filter's button.
            widths.append(min(max(width + 3, *(len(line) + 4 for line in title.split("\n"))), _WIDEST))
        table = f"$A$1:${_letters(len(cells) - 1)}${len(cells[0])}"
        return Sheet(name, _worksheet(cells, widths, is_table=True, fits_page=name == "Fixes"), table)

    def _cells(self, values: Iterable[Value], style: Style) -> tuple[dict[Value, str], int]:
        """For each value its cell, and the most characters that one shows."""
        number = self.looks[Look(_NUMBER_FORMATS[style], align="right")]
        looks = _STATUSES if style == "status" else {}
        made: dict[Value, str] = {}
        lengths, numbers = [0], [0.0]
        for value in values:
            if isinstance(value, str):
                made[value] = self._text(value, looks.get(value, _TEXT))
                lengths.append(len(value))
            elif value is not None and isfinite(value):
                made[value] = f'" s="{number}"><v>{value:z.16G}</v></c>'
                numbers.append(value)
        return made, max(*lengths, len(f"{min(numbers):.1f}"), len(f"{max(numbers):.1f}"))

    def _text(self, text: str, look: Look) -> str:
        return text and f'" s="{self.looks[look]}" t="s"><v>{self.texts[text]}</v></c>'


def _worksheet(columns: Sequence[Sequence[str | None]], widths: Iterable[int], is_table: bool, fits_page: bool) -> str:
    """The order of the elements is prescribed."""
    extent = f"A1:{_letters(len(columns) - 1)}{len(columns[0])}"
    starts, rows = [f'<c r="{_letters(index)}' for index in range(len(columns))], []
    for row, cells in zip(map(str, range(1, len(columns[0]) + 1)), zip(*columns, strict=True), strict=True):
        filled = "".join([f"{start}{row}{cell}" for start, cell in zip(starts, cells, strict=True) if cell])
        height = ' ht="32.25" customHeight="1"' if is_table and row == "1" else ""
        rows.append(f'<row r="{row}"{height}>{filled}</row>')
    sizes = (f'<col min="{n}" max="{n}" width="{w + _PADDING}" customWidth="1"/>' for n, w in enumerate(widths, 1))
    scale = 'fitToHeight="0"' if fits_page else 'scale="70"'
    parts = (
        '<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>' * fits_page,
        f'<dimension ref="{extent}"/><sheetViews>{_FROZEN if is_table else _WITHOUT_GRID}</sheetViews>',
        f'<sheetFormatPr defaultRowHeight="15"/><cols>{"".join(sizes)}</cols><sheetData>',
        *rows,
        "</sheetData>",
        f'<autoFilter ref="{extent}"/>' * is_table,
        '<pageMargins left="0.7" right="0.7" top="0.75" bottom="0.75" header="0.3" footer="0.3"/>',
        f'<pageSetup paperSize="9" {scale} orientation="landscape"/>',
        "<headerFooter><oddFooter>&amp;L&amp;F, &amp;A&amp;RPage &amp;P of &amp;N</oddFooter></headerFooter>",
        '<ignoredErrors><ignoredError sqref="A1:XFD1048576" numberStoredAsText="1"/></ignoredErrors>' * is_table,
    )
    return "".join(parts)


def _letters(column: int) -> str:
    """A for 0, AA for 26."""
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)

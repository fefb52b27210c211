"""Lays the workbook out."""

import io
from collections.abc import Iterable, Mapping
from datetime import datetime
from functools import lru_cache
from math import isfinite
from typing import Any

import xlsxwriter  # type: ignore[import-untyped, unused-ignore]

from bim_gusset.common.text_safety import printable

from ..presenting import COLOURS
from .columns import Column, Style

_NUMBER_FORMATS: dict[Style, str] = {
    "plain": "0.000",
    "status": "General",
    # A utilisation above 1 must not show as 1.00.
    "utilisation": '[>=1.01]0.00;[>1]"1.01";0.00',
    "share": "0%",
    "count": "0",
    "tenths": "0.0",
}
_WIDEST, _SUMMARY_WIDTH = 80, 110
_printable = lru_cache(maxsize=4096)(printable)


def laid_out(
    created: datetime, title: str, summary: Iterable[tuple[str, str]], tables: Mapping[str, Iterable[Column]]
) -> bytes:
    """The same input gives the same bytes."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"author": "bim-gusset", "created": created})
        sheets = _Sheets(book)
        sheets.add_summary(title, summary)
        for name, table in tables.items():
            sheets.add_table(name, table)
    return content.getvalue()


class _Sheets:
    def __init__(self, book: Any) -> None:
        self._book = book
        # The quote prefix keeps a name such as =SUM(A1) text even after the user has edited its cell.
        self._text = book.add_format({"quote_prefix": True, "indent": 1})
        self._numbers = {
            style: book.add_format({"num_format": code, "align": "right", "indent": 1})
            for style, code in _NUMBER_FORMATS.items()
        }
        self._statuses = {
            status: book.add_format({"bg_color": _tint(colour), "bold": status == "fail", "indent": 1})
            for status, colour in COLOURS.items()
        }
        title = {"bold": True, "text_wrap": True, "valign": "top", "bg_color": "#26364A", "font_color": "#FFFFFF"}
        self._titles = {side: book.add_format(title | {"align": side, "indent": 1}) for side in ("left", "right")}

    def add_summary(self, title: str, rows: Iterable[tuple[str, str]]) -> None:
        sheet = self._add_sheet("Summary")
        sheet.hide_gridlines(2)
        sheet.set_column(0, 0, 16)
        sheet.set_column(1, 1, _SUMMARY_WIDTH)
        label = self._book.add_format({"bold": True, "valign": "top", "indent": 1})
        wrapped = self._book.add_format({"text_wrap": True, "valign": "top", "quote_prefix": True, "indent": 1})
        sheet.write_string(0, 0, title, self._book.add_format({"bold": True, "font_size": 16}))
        for row, (name, text) in enumerate(rows, 2):
            sheet.write_string(row, 0, name, self._statuses.get(name, label))  # type: ignore[call-overload]
            _write_text(sheet, row, 1, text, wrapped)

    def add_table(self, name: str, all_columns: Iterable[Column]) -> None:
        """A column that no row fills is left out, so a model of trusses has none for end plates."""
        sheet = self._add_sheet(name)
        shown = [c for c in all_columns if not c.values or any(value not in (None, "") for value in c.values)]
        for index, column in enumerate(shown):
            side = "left" if any(isinstance(value, str) for value in column.values) else "right"
            _write_text(sheet, 0, index, column.title, self._titles[side])
            sheet.set_column(index, index, _width(column))
            self._fill(sheet, index, column)
        sheet.set_row(0, 32)
        sheet.freeze_panes(1, 2)
        sheet.repeat_rows(0)
        sheet.repeat_columns(0, 1)
        sheet.autofilter(0, 0, len(shown[0].values), len(shown) - 1)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})

    def _add_sheet(self, name: str) -> Any:
        sheet = self._book.add_worksheet(name)
        sheet.set_landscape()
        sheet.set_paper(9)
        sheet.set_footer("&L&F, &A&RPage &P of &N")
        if name in ("Summary", "Fixes"):
            sheet.fit_to_pages(1, 0)
        else:
            sheet.set_print_scale(70)
        return sheet

    def _fill(self, sheet: Any, index: int, column: Column) -> None:
        number = self._numbers[column.style]
        looks: dict[Any, Any] = self._statuses if column.style == "status" else {}
        for row, value in enumerate(column.values, 1):
            if isinstance(value, str):
                _write_text(sheet, row, index, value, looks.get(value, self._text))
            elif value is not None and isfinite(value):
                sheet.write_number(row, index, value, number)


def _write_text(sheet: Any, row: int, column: int, text: str, look: Any) -> None:
    text = _printable(text)
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for markup of its own and copy it into the file unescaped.
        sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], look)
    elif text:
        sheet.write_string(row, column, text, look)


def _width(column: Column) -> float:
    """In characters, with room for the filter's button."""
    texts = (len(value) if isinstance(value, str) else len(f"{value or 0:.1f}") for value in set(column.values))
    return min(max(max(texts, default=0) + 3, *(len(line) + 4 for line in column.title.split("\n"))), _WIDEST)


def _tint(colour: str) -> str:
    """Pale enough for black text."""
    return "#" + bytes(255 - (255 - channel) // 3 for channel in bytes.fromhex(colour)).hex()

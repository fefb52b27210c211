"""The schedule of all items, as an Excel workbook."""

import re
from pathlib import Path
from typing import TYPE_CHECKING

from bim_gusset.formats import Context, Finish, InTwoSteps
from bim_gusset.model import Model
from bim_gusset.results import Results

from ..own_archives import is_repacked, member_of

if TYPE_CHECKING:
    from bim_gusset.results.diff import Diff


class XlsxWriter(InTwoSteps):
    """`hall.xlsx`."""

    revision_suffix = ".revision.xlsx"

    def suffix(self, model: Model) -> str:
        return ".xlsx"

    def wrote(self, path: Path) -> bool:
        """A program that saves a workbook again leaves its own name or time in the properties."""
        properties = member_of(path, "docProps/core.xml")
        names = re.findall(rb"<(?:dc:creator|cp:lastModifiedBy)\b[^>]*>([^<]*)", properties)
        times = re.findall(rb"<dcterms:(?:created|modified)\b[^>]*>([^<]*)", properties)
        return names == [b"bim-gusset"] * 2 and len(set(times)) == 1 and not is_repacked(path)

    def begin(self, model: Model, results: Results, context: Context) -> Finish:
        from .contents import of_audit

        book = context.cores.offer(of_audit(model.source, results).workbook)
        return lambda target: target.write_bytes(book.result())

    def write_revision(self, target: Path, old: Results, new: Results, diff: "Diff") -> None:
        """`hall.revision.xlsx`."""
        from .contents import of_revision

        target.write_bytes(of_revision(diff).workbook())


writer = XlsxWriter()

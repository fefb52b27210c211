"""BCF 2.1: a topic for each thing that needs action."""

import re
import zipfile
from pathlib import Path
from typing import TYPE_CHECKING

from bim_gusset.formats import Context, Finish, InTwoSteps
from bim_gusset.model import Model
from bim_gusset.results import Results

from ..own_archives import is_repacked, member_of

if TYPE_CHECKING:
    from bim_gusset.results.diff import Diff


class BcfWriter(InTwoSteps):
    """`hall.bcf`."""

    revision_suffix = ".revision.bcf"

    def suffix(self, model: Model) -> str:
        return ".bcf"

    def wrote(self, path: Path) -> bool:
        """A tracker that adds a comment or closes a topic saves the archive anew."""
        if not member_of(path, "bcf.version") or is_repacked(path):
            return False
        with zipfile.ZipFile(path) as archive:
            markups = (archive.read(name) for name in archive.namelist() if name.endswith("markup.bcf"))
            return all(set(re.findall(rb"<\w*Author>([^<]*)", markup)) == {b"bim-gusset"} for markup in markups)

    def begin(self, model: Model, results: Results, context: Context) -> Finish:
        from .archive import begin_archive

        return begin_archive(model, results, context.cores)

    def write_revision(self, target: Path, old: Results, new: Results, diff: "Diff") -> None:
        """`hall.revision.bcf`."""
        from .archive import write_closings

        write_closings(target, old, new)


writer = BcfWriter()

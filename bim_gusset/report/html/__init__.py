"""The report as one HTML file that works offline."""

from collections.abc import Iterable
from functools import partial
from pathlib import Path

from bim_gusset.common.files import head_of
from bim_gusset.formats import Context, Finish, InTwoSteps
from bim_gusset.model import Model
from bim_gusset.results import Results


class HtmlWriter(InTwoSteps):
    """`hall.report.html`."""

    def suffix(self, model: Model) -> str:
        return ".report.html"

    def wrote(self, path: Path) -> bool:
        return b'<meta name="generator" content="bim-gusset' in head_of(path)

    def begin(self, model: Model, results: Results, context: Context) -> Finish:
        from bim_gusset.report.html.page import page_parts

        return partial(_write, page_parts(model, results, context.cores))


def _write(parts: Iterable[str], target: Path) -> None:
    with target.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(parts)


writer = HtmlWriter()

"""Carries out one job, inside the audit's process."""

import io
import time
from contextlib import suppress
from pathlib import Path
from typing import Protocol

from bim_gusset.batch.job_settings import settings_of
from bim_gusset.batch.jobs import Job, Outcome, Screen
from bim_gusset.common.allowance import Allowance
from bim_gusset.common.files import ensure_writable
from bim_gusset.common.spare_cores import SpareCores
from bim_gusset.outputs import DraftWatcher, chosen_writers, write_outputs
from bim_gusset.pipeline import run_audit
from bim_gusset.report.templates import templates_for
from bim_gusset.results import Results

_STALE_SECONDS = 24 * 3600


class Caller(DraftWatcher, Protocol):
    """The process that asked for the job."""

    leftover: object

    def progress(self, stage: str, done: int, total: int) -> None:
        """Pass on how far the audit is."""


def perform(job: Job, line: Caller, allowance: Allowance, cores: SpareCores) -> Outcome:
    """Audit the model and write its files. Raises InputError."""
    settings = settings_of(job)
    writers = chosen_writers(job.only, job.also)
    if job.model.is_file():
        ensure_writable(job.out)
        _remove_stale_drafts(job.out)
    audit = line.leftover = run_audit(
        job.model, job.forces, settings, line.progress, job.settings, job.decisions, allowance, cores
    ).for_writers()
    remarks: list[str] = []
    written = write_outputs(audit, job.out, writers, line, remarks.append)
    results = audit.results
    if job.templates and results.missing:
        job.templates.mkdir(exist_ok=True)
        for ending, content in templates_for(results).items():
            (job.templates / f"{job.model.stem}{ending}").write_bytes(content)
    return Outcome(
        counts={str(status): count for status, count in results.counts().items()},
        standings=frozenset(item.standing for item in results.items),
        settled=sum(item.is_settled for item in results.items),
        missing=tuple(each.model_dump() for each in results.missing),
        has_gap=any(notice.gap for notice in results.notices),
        utilisation=max((item.utilisation for item in results.items if item.utilisation is not None), default=None),
        written=tuple(written),
        formats=tuple(writers),
        remarks=tuple(remarks),
        account=_account(results, job.screen) if job.screen else "",
    )


def _remove_stale_drafts(folder: Path) -> None:
    """Those of an audit that lost both its processes at once, as in a power cut."""
    for draft in folder.glob(".bim-gusset-*.tmp"):
        with suppress(OSError):
            if time.time() - draft.stat().st_mtime > _STALE_SECONDS:
                draft.unlink()


def _account(results: Results, screen: Screen) -> str:
    from rich.console import Console

    from bim_gusset.report.console import print_results

    text = io.StringIO()
    console = Console(
        file=text,
        width=screen.width or 140,
        force_terminal=bool(screen.width),
        color_system="standard" if screen.width else None,
        legacy_windows=False,
        markup=False,
        emoji=False,
        highlight=False,
    )
    # The caller names the files, which a cluster writes to another place.
    print_results(console, results, (), screen.show_all)
    return text.getvalue().rstrip("\n")

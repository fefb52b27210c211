"""The process in which audits run: jobs come in on standard input, and messages go out on standard output."""

import _thread
import faulthandler
import os
import pickle
import shutil
import signal
import sys
import threading
import time
import traceback
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from queue import SimpleQueue
from typing import NoReturn

import psutil

from bim_gusset.batch.collector import rare_collection, spare_the_living
from bim_gusset.batch.jobs import Draft, Job, Outcome, Stage
from bim_gusset.batch.machine import memory_limit_mb
from bim_gusset.common.allowance import Allowance
from bim_gusset.common.sharing import cores_for
from bim_gusset.errors import InputError

_UNWIND_SECONDS = 2
_STAGE_SECONDS = 0.05
_WHILE_WAITING = ("results", "model", "settings", "catalogue", "geometry.structure", "loads.sources", "pipeline")
"""Imported one by one until a job comes, which first starts the spare cores."""


class Line:
    """The connection to the process that started this one. When it breaks, this process tidies up and ends."""

    def __init__(self, scratch: Path) -> None:
        # Libraries print to standard output, and on Windows loading one hangs while a thread reads standard input.
        self._incoming, self._outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)
        self._scratch = scratch
        # On Windows the console is a child, and ending it would end this process before it has tidied up.
        self._console = set(psutil.Process().children())
        self._drafts: list[Path] = []
        self._last_stage = ("", 0.0)
        self._broken = False
        self.busy = False
        self.placing = False
        """Set while whole files replace the earlier ones, which is not to be cut short."""
        self.leftover: object = None
        """The last audit. Freeing it takes a second, which is spent only if another job comes."""
        self.jobs: SimpleQueue[Job | None] = SimpleQueue()
        signal.signal(signal.SIGTERM, self._unwind)
        threading.Thread(target=self._listen, daemon=True).start()

    def send(self, message: Stage | Draft | Outcome) -> None:
        """Tell the other process, if it is still there."""
        with suppress(OSError):
            self._outgoing.write(pickle.dumps(message))
            self._outgoing.flush()

    def progress(self, stage: str, done: int, total: int) -> None:
        """A `Progress` that passes on each new stage, and a few counts a second."""
        name, told = self._last_stage
        if stage != name:
            spare_the_living()
        if stage != name or time.monotonic() - told > _STAGE_SECONDS:
            self._last_stage = (stage, time.monotonic())
            self.send(Stage(stage, done, total))

    def announce(self, draft: Path) -> None:
        """Whichever of the two processes lives longer removes this file."""
        self._drafts.append(draft)
        self.send(Draft(draft))

    def leave(self) -> NoReturn:
        """End at once: freeing a model object by object would only take time."""
        self._broken = True
        for draft in self._drafts:
            with suppress(OSError):
                draft.unlink()
        if self.busy:
            _end_offspring(self._console)
        shutil.rmtree(self._scratch, ignore_errors=True)
        os._exit(0)

    def _listen(self) -> None:
        with suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                self.jobs.put(pickle.load(self._incoming))
        _thread.interrupt_main(signal.SIGTERM)
        self.jobs.put(None)
        time.sleep(_UNWIND_SECONDS)
        while self.placing:
            time.sleep(0.1)
        self.leave()

    def _unwind(self, *_: object) -> None:
        if not self.placing and not self._broken:
            self._broken = True
            raise SystemExit


def _end_offspring(spared: set[psutil.Process]) -> None:
    for process in set(psutil.Process().children(recursive=True)) - spared:
        with suppress(psutil.Error):
            process.kill()


def _is_from_a_lock(error: BaseException | None) -> bool:
    """Windows reports a file that Excel has open as forbidden."""
    return error is not None and (isinstance(error, PermissionError) or _is_from_a_lock(error.__context__))


def _outcome(job: Job, line: Line) -> Outcome:
    try:
        allowance = Allowance(time.monotonic() + job.limits.seconds, memory_limit_mb(job.limits), job.limits.cores)
        # All processes do their imports at the same time.
        with cores_for(job.model, allowance) as cores:
            from bim_gusset.batch.performing import perform

            return perform(job, line, allowance, cores)
    except Exception as error:
        traceback.print_exc()
        told = error if isinstance(error, InputError) else InputError.unexpected(error, job.model)
        return Outcome(str(told), locked=_is_from_a_lock(error))
    finally:
        line.placing = False


@rare_collection()
def main() -> None:
    """Take jobs until the line breaks."""
    line = Line(Path(sys.argv[1]))
    try:
        faulthandler.enable()
        # A broken installation is reported with the job.
        with suppress(Exception):
            for name in _WHILE_WAITING:
                if line.jobs.empty():
                    import_module(f"bim_gusset.{name}")
        while job := line.jobs.get():
            # The last resort, for a library that hangs while the other process is gone.
            faulthandler.dump_traceback_later(min(job.limits.seconds + 60, 1e6), exit=True)
            line.busy, line.leftover = True, None
            outcome = _outcome(job, line)
            line.busy = False
            line.send(outcome)
            faulthandler.cancel_dump_traceback_later()
    finally:
        line.leave()


if __name__ == "__main__":
    main()

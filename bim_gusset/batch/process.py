"""Runs audits in a process of their own, under limits of time and memory, and leaves nothing behind.

The process lives as long as its standard input is open. So it also ends when this one is killed, on any system.
"""

import os
import pickle
import shutil
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from time import monotonic
from types import TracebackType
from typing import IO, Self

import psutil

from bim_gusset.batch.jobs import MB, Draft, Job, Limits, Outcome, Stage
from bim_gusset.batch.machine import memory_limit_mb, memory_of, new_scratch
from bim_gusset.errors import InputError

_POLL_SECONDS = 0.2
_FAMILY_SECONDS = 2
_GRACE_SECONDS = 3
_REUSE_BELOW_MB = 300

Message = Stage | Draft | Outcome | None
"""None says that the process has ended."""


class Stopped(Exception):
    """The audit was called off."""


_ahead: list["_Child"] = []


@contextmanager
def one_started_ahead() -> Iterator[None]:
    """The first `AuditProcess` in this block gets a process that has loaded its libraries in the meantime."""
    # The audit says so if none can be started.
    with suppress(OSError):
        _ahead.append(_Child())
    try:
        yield
    finally:
        while _ahead:
            _ahead.pop().end()


class AuditProcess:
    """Takes one job after another. The process starts on demand, and afresh after it crashed or grew large."""

    def __init__(self) -> None:
        self._child = _ahead.pop() if _ahead else None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        self.close()

    def close(self) -> None:
        """End the process and remove its temporary files."""
        child, self._child = self._child, None
        if child:
            child.end()

    def run(
        self, job: Job, on_stage: Callable[[Stage], None] | None = None, stop: threading.Event | None = None
    ) -> Outcome:
        """Audit one model. Whatever befalls the process is told in the outcome. Raises Stopped once `stop` is set."""
        if self._child and (self._child.process.poll() is not None or self._child.memory_mb() > _REUSE_BELOW_MB):
            self.close()
        try:
            child = self._child = self._child or _Child()
        except OSError as error:
            cause = f"No process could be started for the audit ({error.strerror or error})"
            return Outcome(str(InputError(cause, "Free some memory and disk space", job.model)), crashed=True)
        try:
            outcome = _follow(child, job, on_stage, stop)
        except BaseException:
            self.close()
            raise
        if outcome.crashed or child.killed:
            self.close()
        return outcome


def _follow(
    child: "_Child", job: Job, on_stage: Callable[[Stage], None] | None, stop: threading.Event | None
) -> Outcome:
    child.send(job)
    limits = Limits(job.limits.seconds, memory_limit_mb(job.limits))
    started = looked = monotonic()
    stage = Stage("Starting")
    while not (stop and stop.is_set()):
        with suppress(Empty):
            match child.messages.get(timeout=_POLL_SECONDS):
                case Outcome() as outcome:
                    return outcome
                case Stage() as stage if on_stage:
                    on_stage(stage)
                case None:
                    return Outcome(_crash_text(job, stage, child.process.wait()), crashed=True)
        if monotonic() - looked >= _POLL_SECONDS and child.messages.empty():
            looked = monotonic()
            if excess := _excess(limits, looked - started, child.memory_mb()):
                child.kill()
                cause = f'The audit was stopped at the stage "{stage.name}": {excess[0]}'
                return Outcome(str(InputError(cause, f"Export a smaller part, or raise {excess[1]}", job.model)))
    raise Stopped


def _excess(limits: Limits, seconds: float, memory_mb: float) -> tuple[str, str] | None:
    if seconds > limits.seconds:
        return f"it took more than {limits.seconds:g} s", "--time-limit"
    if memory_mb > (most := memory_limit_mb(limits)):
        return f"it needed more than {most} MB of memory", "--memory-limit"
    return None


def _crash_text(job: Job, stage: Stage, code: int) -> str:
    # POSIX gives the signal; Windows gives a status such as 0xc0000005.
    if code < 0:
        how = (signal.strsignal(-code) or f"signal {-code}").lower()
    else:
        how = f"exit code {code if code < 256 else hex(code)}"
    cause = f'The audit\'s process ended without a result at the stage "{stage.name}" ({how})'
    remedy = "Unless it was killed or memory ran out, set BIM_GUSSET_DEBUG=1 to see where, and report it with the input"
    return str(InputError(cause, remedy, job.model))


class _Child:
    """One process, with those that it starts and the temporary files that they make."""

    def __init__(self) -> None:
        self.messages: SimpleQueue[Message] = SimpleQueue()
        self.killed = False
        self._drafts: list[Path] = []
        self._family: set[psutil.Process] = set()
        self._met = -float("inf")
        self._scratch = new_scratch()
        try:
            self.process = _start(self._scratch)
        except BaseException:
            shutil.rmtree(self._scratch, ignore_errors=True)
            raise
        assert self.process.stdin and self.process.stdout
        self._jobs = self.process.stdin
        self._listener = threading.Thread(target=self._listen, args=(self.process.stdout,), daemon=True)
        self._listener.start()

    def send(self, job: Job) -> None:
        # A process that has died is noticed by its silence.
        with suppress(OSError):
            self._jobs.write(pickle.dumps(job))
            self._jobs.flush()

    def _listen(self, channel: IO[bytes]) -> None:
        with channel, suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                message = pickle.load(channel)
                if isinstance(message, Draft):
                    self._drafts.append(message.path)
                else:
                    self.messages.put(message)
        self.messages.put(None)

    def memory_mb(self) -> float:
        """Of the whole family: in a virtual environment on Windows, the process we start only launches Python."""
        # Finding the family means looking at every process of the machine, so it is done less often.
        if monotonic() - self._met > _FAMILY_SECONDS:
            self._meet_family()
        total = 0
        for member in list(self._family):
            try:
                total += memory_of(member)
            except psutil.Error:
                self._family.discard(member)
        return total / MB

    def _meet_family(self) -> None:
        self._met = monotonic()
        if self.process.poll() is None:
            with suppress(psutil.Error):
                head = psutil.Process(self.process.pid)
                self._family.update((head, *head.children(recursive=True)))

    def kill(self) -> None:
        self.killed = True
        self._meet_family()
        self.process.kill()
        for member in self._family:
            with suppress(psutil.Error):
                member.kill()

    def end(self) -> None:
        """Let it tidy up by itself if it can, and see to what is left."""
        try:
            with suppress(OSError):
                self._jobs.close()
            self._listener.join(_GRACE_SECONDS)
        finally:
            self.kill()
            self.process.wait()
            self._listener.join(_GRACE_SECONDS)
            for draft in self._drafts:
                with suppress(OSError):
                    draft.unlink()
            shutil.rmtree(self._scratch, ignore_errors=True)


def _start(scratch: str) -> subprocess.Popen[bytes]:
    environment = {"OPENBLAS_NUM_THREADS": "1", **os.environ, **dict.fromkeys(("TMPDIR", "TEMP", "TMP"), scratch)}
    environment.pop("BIM_GUSSET_TOKEN", None)
    return subprocess.Popen(
        # -P keeps a numpy.py that lies among the models from being imported.
        [sys.executable, "-P", "-m", "bim_gusset.batch.worker", scratch],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=None if os.environ.get("BIM_GUSSET_DEBUG") else subprocess.DEVNULL,
        env=environment,
        # Out of reach of Ctrl-C and of a closing terminal, so that it can always tidy up.
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )

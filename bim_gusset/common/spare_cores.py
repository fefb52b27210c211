"""Lets other cores work ahead, in processes that are started alike on every system and end with their input.

Nothing depends on them: what they have not begun when it is due, or fail at, the caller works out itself.
"""

import os
import pickle
import subprocess
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from importlib import import_module
from itertools import chain, islice
from pathlib import Path
from queue import SimpleQueue
from threading import Condition, Thread
from typing import IO, Any, Generic, Self, TypeVar, cast

from bim_gusset.version import VERSION

A = TypeVar("A")
T = TypeVar("T")

_IN_HAND = 2
"""Tasks given to a process at a time, so that it has the next while its answer travels."""
_THIS_COPY = f"{VERSION} in {Path(__file__).resolve()}"


class Offer(Generic[T]):
    """A task that another core may have done by the time that its result is asked for."""

    def __init__(self, task: Callable[[], T], cores: "SpareCores") -> None:
        self.task: Callable[[], T] | None = task
        self.is_away = False
        self.answer = b""
        self._cores, self._result = cores, cast(T, None)

    def result(self) -> T:
        """What the task returns or raises. While another core is at it, this one takes on later offers."""
        self._cores.call_in(self)
        self.settle()
        return self._result

    def settle(self) -> None:
        """Take the answer, or else do the task."""
        if self.answer:
            self._result = pickle.loads(self.answer)
        elif self.task:
            self._result = self.task()
        self.task, self.answer = None, b""


class SpareCores:
    """Without processes, each task is simply done when it is due. Leaving the `with` block ends them at once.

    A task travels with all that it refers to, and its result comes back as a copy. So both should be small beside the
    work, which should take some 50 ms, and the task must neither change anything nor depend on what was done before.
    """

    def __init__(self) -> None:
        self._processes: list[subprocess.Popen[bytes]] = []
        self._threads: list[Thread] = []
        self._open: dict[Offer[Any], None] = {}
        self._change = Condition()
        self._ended = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with self._change:
            self._ended = True
            self._change.notify_all()
        for process in self._processes:
            process.kill()
        for thread in self._threads:
            thread.join()
        for process in self._processes:
            process.communicate()
        self._processes, self._threads, self._ended = [], [], False

    def __len__(self) -> int:
        return len(self._processes)

    def grow_to(self, count: int, imports: Sequence[str] = ()) -> None:
        """Start processes until there are as many. Each gets its first task once it has these modules."""
        # Where Python is built into another program, `sys.executable` would start that again.
        if not Path(sys.executable or "").name.lower().startswith("python"):
            return
        # Where no process may be started, one core must do.
        with suppress(OSError):
            while len(self._processes) < count:
                self._processes.append(process := _start(imports))
                self._threads.append(Thread(target=self._attend, args=(process,), daemon=True))
                self._threads[-1].start()

    def offer(self, task: Callable[[], T]) -> Offer[T]:
        """Other cores take tasks in the order of their offer."""
        offer = Offer(task, self)
        with self._change:
            if self._processes:
                self._open[offer] = None
                self._change.notify_all()
        return offer

    def map(self, work: Callable[[A], T], things: Iterable[A], batch: int = 1) -> Iterator[T]:
        """The results in order. All is offered before this returns, `batch` things to a task as soon as they come."""
        offers = deque(self.offer(partial(_each, work, lot)) for lot in lots_of(things, batch))
        return chain.from_iterable(in_order(offers))

    def call_in(self, offer: Offer[Any]) -> None:
        """Return once no other core has the offer or will get it."""
        while True:
            with self._change:
                self._open.pop(offer, None)
                self._change.wait_for(lambda: not offer.is_away or self._open)
                if not offer.is_away:
                    return
                del self._open[other := next(iter(self._open))]
            try:
                other.settle()
            except Exception:
                continue  # It fails again in its own turn, so that the first error is the same on any cores.

    def _attend(self, process: subprocess.Popen[bytes]) -> None:
        """Receive one process's answers, while a second thread sends it tasks."""
        assert process.stdin and process.stdout
        away: deque[Offer[Any] | None] = deque([None] * _IN_HAND)
        sender = Thread(target=self._send, args=(process, away), daemon=True)
        sender.start()
        with suppress(EOFError, OSError):
            while True:
                answer = _received(process.stdout)
                with self._change:
                    if offer := away.popleft():
                        offer.answer, offer.is_away = answer, False
                        offer.task = None if answer else offer.task
                    self._change.notify_all()
        process.kill()
        process.wait()
        with self._change:
            for offer in filter(None, away):
                offer.is_away = False
            self._change.notify_all()
        sender.join()

    def _send(self, process: subprocess.Popen[bytes], away: deque[Offer[Any] | None]) -> None:
        def is_over() -> bool:
            return self._ended or process.returncode is not None

        assert process.stdin
        while True:
            with self._change:
                self._change.wait_for(lambda: is_over() or (self._open and len(away) < _IN_HAND))
                if is_over():
                    return
                del self._open[offer := next(iter(self._open))]
                offer.is_away = True
                away.append(offer)
            with suppress(OSError):
                _write(process.stdin, _packed(offer.task))


def lots_of(things: Iterable[A], size: int) -> Iterator[list[A]]:
    """The last may be smaller."""
    source = iter(things)
    while lot := list(islice(source, size)):
        yield lot


def _each(work: Callable[[A], T], things: Iterable[A]) -> list[T]:
    return [work(thing) for thing in things]


def in_order(offers: deque[Offer[T]]) -> Iterator[T]:
    """Their results, of which none is kept."""
    while offers:
        yield offers.popleft().result()


def _packed(task: object) -> bytes:
    """What cannot travel gets an empty answer, and so stays with the caller."""
    # Plain pickle takes half the time, but cannot send a closure.
    with suppress(Exception):
        return pickle.dumps(task, pickle.HIGHEST_PROTOCOL)
    with suppress(Exception):
        import cloudpickle

        return bytes(cloudpickle.dumps(task))
    return b""


def _write(pipe: IO[bytes], message: bytes) -> None:
    pipe.write(len(message).to_bytes(8) + message)
    pipe.flush()


def _received(pipe: IO[bytes]) -> bytes:
    size = int.from_bytes(head := pipe.read(8))
    if len(head) < 8 or len(message := pipe.read(size)) < size:
        raise EOFError
    return message


def _start(imports: Sequence[str]) -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        # -P keeps a numpy.py that lies among the models from being imported.
        [sys.executable, "-P", "-m", __name__, _THIS_COPY, *imports],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=None if os.environ.get("BIM_GUSSET_DEBUG") else subprocess.DEVNULL,
        env={"OPENBLAS_NUM_THREADS": "1", **os.environ},
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def _answer(pipe: IO[bytes], answers: SimpleQueue[bytes]) -> None:
    """A thread of its own, since the caller may be slow to read."""
    with suppress(OSError):
        while True:
            _write(pipe, answers.get())


def _serve() -> None:
    import gc
    import traceback

    # A script that changed its search path may use another release than a new process finds.
    if sys.argv[1] != _THIS_COPY:
        sys.exit(f"The audit runs on {sys.argv[1]}, but this is {_THIS_COPY}")
    gc.set_threshold(200_000, 50, 100)
    # Libraries print to standard output.
    pipe = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    for name in sys.argv[2:]:
        import_module(name)
    answers: SimpleQueue[bytes] = SimpleQueue()
    Thread(target=_answer, args=(pipe, answers), daemon=True).start()
    for _ in range(_IN_HAND):
        answers.put(b"")
    with suppress(EOFError):
        while True:
            task = _received(sys.stdin.buffer)
            try:
                answers.put(pickle.dumps(pickle.loads(task)(), pickle.HIGHEST_PROTOCOL))
            except Exception:
                traceback.print_exc()
                answers.put(b"")
    os._exit(0)


if __name__ == "__main__":
    _serve()

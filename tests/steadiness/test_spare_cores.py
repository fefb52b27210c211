"""Work on other cores."""

import os
import sys
import threading
import time
from functools import partial
from operator import truediv

import cloudpickle
import pytest

from bim_gusset.api import as_settings
from bim_gusset.common import spare_cores
from bim_gusset.common.allowance import Allowance
from bim_gusset.common.sharing import cores_for
from bim_gusset.common.spare_cores import SpareCores
from bim_gusset.outputs import write_outputs
from bim_gusset.pipeline import run_audit
from bim_gusset_samples import DEMOS


class Patient(SpareCores):
    """Takes no task back, so that the other process does all."""

    def __init__(self):
        super().__init__()
        self.grow_to(1)
        self.sent, self.refused = [], 0

    def call_in(self, offer):
        with self._change:
            assert self._change.wait_for(lambda: offer not in self._open and not offer.is_away, timeout=120)
        self.refused += offer.task is not None

    def offer(self, task):
        self.sent.append(task)
        return super().offer(task)


@pytest.fixture(scope="module")
def patient():
    with Patient() as cores:
        yield cores


def files_of(demo, folder, cores=None):
    folder.mkdir()
    audit = run_audit(demo.model, demo.forces, as_settings(demo.settings), cores=cores)
    return {path.name: path.read_bytes() for path in write_outputs(audit, folder)}


@pytest.mark.parametrize("demo", DEMOS, ids=lambda demo: demo.model.stem)
def test_another_core_changes_no_byte_and_gets_no_model(demo, patient, tmp_path):
    patient.sent, patient.refused = [], 0
    assert files_of(demo, tmp_path / "two", patient) == files_of(demo, tmp_path / "one")
    assert patient.sent and not patient.refused
    sent = map(cloudpickle.dumps, patient.sent)
    assert not [task for task in sent if b"bim_gusset.geometry.parts" in task or b"Lookup" in task]


def test_results_come_in_order_whoever_works_them_out():
    def slow(number):
        time.sleep(0.01)
        return number, os.getpid()

    with SpareCores() as cores:
        cores.grow_to(2)
        for _ in range(200):
            numbers, workers = zip(*cores.map(slow, range(50), 3), strict=True)
            assert numbers == tuple(range(50))
            if len(set(workers)) == 3:
                return
    pytest.fail("a process never took part")


def test_an_error_comes_in_its_own_turn(patient):
    results = patient.map(partial(truediv, 1), [1, 0, "text"])
    assert next(results) == 1
    with pytest.raises(ZeroDivisionError):
        next(results)


def test_what_cannot_travel_is_left_to_the_caller(patient):
    assert patient.offer(threading.Lock().locked).result() is False
    assert patient.offer(threading.Lock).result().acquire()
    assert patient.offer(os.getpid).result() != os.getpid()


def test_a_process_that_dies_loses_no_task():
    home = os.getpid()
    with Patient() as cores:
        fatal = cores.offer(lambda: "done" if os.getpid() == home else os._exit(1))
        assert fatal.result() == "done"
        later = cores.offer(os.getpid)
        SpareCores.call_in(cores, later)
        assert later.result() == home


def test_one_core_will_do_where_no_process_starts(monkeypatch):
    monkeypatch.setattr(sys, "executable", "python that is not there")
    with SpareCores() as cores:
        cores.grow_to(2)
        assert cores.offer(os.getpid).result() == os.getpid()


@pytest.mark.parametrize("program", ["Revit.exe", None])
def test_a_program_with_python_built_in_is_not_started_again(monkeypatch, program):
    monkeypatch.setattr(sys, "executable", program)
    monkeypatch.setattr(spare_cores, "_start", lambda _: pytest.fail("it was started"))
    with SpareCores() as cores:
        cores.grow_to(1)
        assert cores.offer(os.getpid).result() == os.getpid()


def test_another_installation_gets_no_task(monkeypatch):
    monkeypatch.setattr(spare_cores, "_THIS_COPY", "0.1 elsewhere")
    with SpareCores() as cores:
        cores.grow_to(1)
        offer = cores.offer(os.getpid)
        cores._threads[0].join(60)
        assert not cores._threads[0].is_alive()
        assert offer.result() == os.getpid()


@pytest.mark.parametrize(
    ("size", "allowance", "processes"),
    [
        (10**4, Allowance(cores=8), 0),
        (10**6, Allowance(cores=1), 0),
        (10**6, Allowance(cores=2), 1),
        (10**6, Allowance(cores=8), 2),
        (10**6, Allowance(cores=8, memory_mb=400), 0),
    ],
)
def test_processes_start_only_where_they_pay_and_fit(size, allowance, processes, tmp_path):
    (model := tmp_path / "hall.ifc").write_bytes(bytes(size))
    with cores_for(model, allowance) as cores:
        assert len(cores) == processes

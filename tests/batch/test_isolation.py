"""Whatever befalls an audit, the user gets a message, keeps the earlier files and is left with nothing stray."""

import os
import signal
import subprocess
import sys

import pytest
from batch.commanding import (
    FORCES,
    MODEL,
    PATIENCE,
    contents,
    export,
    faulty_forces,
    flagged,
    has_ended,
    run,
    started,
    until,
)

WRITE = ("--companions", "--only", "json", "--only", "kink")


@pytest.fixture
def temporary(tmp_path):
    (tmp_path / "tmp").mkdir()
    return tmp_path / "tmp"


def with_earlier_results(tmp_path, forces):
    model = export(tmp_path / "job", "hall", forces)
    model.with_name("hall.results.json").write_bytes(b"earlier")
    return model, contents(model.parent)


@pytest.mark.parametrize(
    ("fault", "options", "said"),
    [
        ("crash", (), 'ended without a result at the stage "Writing"'),
        ("hoard", ("--memory-limit", 400), "more than 400 MB of memory"),
        ("wait", ("--time-limit", 1), "more than 1 s"),
    ],
)
def test_a_crash_or_an_exceeded_limit_ends_in_a_message(tmp_path, temporary, fault, options, said):
    model, before = with_earlier_results(tmp_path, faulty_forces(fault, moment="writing"))
    done = run("audit", model, *WRITE, *options, TMPDIR=temporary)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert done.stderr.startswith(f"error: {model}: ")
    assert said in done.stderr
    assert contents(model.parent) == before
    assert not list(temporary.iterdir())


@pytest.mark.parametrize("how", ["interrupt", "terminate", "kill"])
def test_ending_the_command_while_it_writes_leaves_no_trace(tmp_path, temporary, how):
    if how == "interrupt" and os.name == "nt":
        pytest.skip("Windows sends Ctrl-C to a whole console only")
    model, before = with_earlier_results(tmp_path, faulty_forces("wait", tmp_path / "flag", "writing"))
    # A shell ignores Ctrl-C for what it runs in the background, and children inherit that.
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    with started(tmp_path / "log", "audit", model, *WRITE, TMPDIR=temporary) as command:
        signal.signal(signal.SIGINT, earlier)
        worker = flagged(tmp_path / "flag")
        assert len(contents(model.parent)) == len(before) + 2
        command.send_signal(signal.SIGINT) if how == "interrupt" else getattr(command, how)()
        assert command.wait(PATIENCE) not in (0, 1, 3)
        until(lambda: has_ended(worker))
    assert contents(model.parent) == before
    assert not list(temporary.iterdir())
    assert b"Traceback" not in (tmp_path / "log").read_bytes()


@pytest.mark.parametrize("ended", ["terminate", "kill"])
def test_processes_that_the_audit_started_end_with_it(tmp_path, ended):
    model = export(tmp_path, "hall", faulty_forces("offspring", tmp_path / "flag"))
    with started(tmp_path / "log", "audit", model, *WRITE) as command:
        (offspring, *_) = flagged(tmp_path / "flag").children()
        getattr(command, ended)()
        assert until(lambda: has_ended(offspring))


def test_drafts_from_a_power_cut_are_cleared_but_not_those_of_a_running_audit(tmp_path):
    old, young = tmp_path / ".bim-gusset-0a.tmp", tmp_path / ".bim-gusset-0b.tmp"
    old.touch()
    young.touch()
    os.utime(old, (1e9, 1e9))
    run("audit", MODEL, "--out", tmp_path, "--only", "json")
    assert (old.exists(), young.exists()) == (False, True)


def test_the_command_itself_loads_no_heavy_library_and_no_module_from_the_folder(tmp_path):
    (tmp_path / "numpy.py").write_text("raise SystemExit(9)", encoding="utf-8")
    probe = (
        "import atexit, sys, bim_gusset.cli;"
        "atexit.register(lambda: print({'numpy', 'bim_gusset.results', 'rich'} & set(sys.modules)));"
        "bim_gusset.cli.main()"
    )
    command = [sys.executable, "-P", "-c", probe, "audit", MODEL, "--forces", FORCES, "--out", ".", "--only", "json"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", check=False)
    assert (done.returncode, done.stdout.split()[-1]) == (1, "set()")


@pytest.mark.parametrize("arguments", [("--no-such-flag",), (MODEL, "--jobs", 0)])
def test_a_mistyped_command_ends_the_process_that_it_started_ahead(temporary, arguments):
    done = run("audit", *arguments, TMPDIR=temporary)
    assert (done.returncode, "Traceback" in done.stderr) == (2, False)
    assert not list(temporary.iterdir())

"""An audit that is cut short leaves the input and the earlier outputs whole, and nothing else."""

import errno

import pytest

import bim_gusset
from bim_gusset.formats import InTwoSteps, adapters
from bim_gusset.outputs import chosen_writers
from bim_gusset_samples import DEMOS


@pytest.mark.parametrize("writer", chosen_writers())
@pytest.mark.parametrize(
    ("mishap", "raised"),
    [
        (KeyboardInterrupt(), KeyboardInterrupt),
        (OSError(errno.ENOSPC, "No space left on device"), bim_gusset.InputError),
    ],
    ids=["interrupt", "full disk"],
)
def test_a_writer_that_stops_half_way(tmp_path, monkeypatch, writer, mishap, raised):
    model = tmp_path / "hall.ifc"
    model.write_bytes(DEMOS[0].model.read_bytes())
    bim_gusset.audit(model, out=tmp_path)
    before = {path.name: path.read_bytes() for path in tmp_path.iterdir()}

    def stop(target, *_):
        target.write_bytes(b"half")
        raise mishap

    failing = type(adapters("writers")[writer])
    if issubclass(failing, InTwoSteps):
        monkeypatch.setattr(failing, "begin", lambda *_: stop)
    else:
        monkeypatch.setattr(failing, "write", staticmethod(stop))
    with pytest.raises(raised):
        bim_gusset.audit(model, DEMOS[0].forces, out=tmp_path)
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == before

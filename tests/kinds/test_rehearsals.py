"""Searches for fixes on other cores."""

import cloudpickle
import pytest

from bim_gusset.api import as_settings
from bim_gusset.common.allowance import Allowance
from bim_gusset.kinds.common.fix_search import Search
from bim_gusset.pipeline import run_audit
from bim_gusset_samples import DEMOS


def audited(demo, cores):
    results = run_audit(demo.model, demo.forces, as_settings(demo.settings), allowance=Allowance(cores=cores)).results
    return results.model_dump_json()


@pytest.mark.parametrize("demo", DEMOS, ids=lambda demo: demo.model.stem)
def test_a_rehearsal_leaves_the_model_at_home(demo, monkeypatch):
    sent = []
    monkeypatch.setattr(Search, "proposals", lambda search: sent.append(cloudpickle.dumps(search.rehearsal())) or [])
    audited(demo, 1)
    assert sent or demo is not DEMOS[0]
    assert not [each for each in sent if b"bim_gusset.geometry.parts" in each or b"Lookup" in each]

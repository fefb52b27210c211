"""How many further processes an audit gets."""

from contextlib import suppress
from pathlib import Path

import psutil

from bim_gusset.common.allowance import UNLIMITED, Allowance, usable_cores
from bim_gusset.common.spare_cores import SpareCores

_LEAST_MB = 0.5
"""Of the model's text. With less, the audit is over soon after another process has its imports."""
_MOST_PROCESSES = 2
"""These keep up with the first process, which alone holds the model and gives them their work."""
_PROCESS_MB = 200
_MEMORY_FOR_TEXT = 50
"""More than an audit needs for each byte of its model."""
_ZIP_RATIO = 8


def cores_for(model: Path, allowance: Allowance = UNLIMITED) -> SpareCores:
    """Started, and with room left for the audit itself. Use it in a `with` block."""
    cores = SpareCores()
    # The reader says what is wrong with a file.
    with suppress(OSError), model.open("rb") as file:
        text_mb = model.stat().st_size / 2**20 * (_ZIP_RATIO if file.read(2) == b"PK" else 1)
        memory_mb = min(allowance.memory_mb, psutil.virtual_memory().available / 2**20)
        room = int((memory_mb - _MEMORY_FOR_TEXT * text_mb) / _PROCESS_MB) - 1
        if text_mb >= _LEAST_MB:
            count = min((allowance.cores or usable_cores()) - 1, _MOST_PROCESSES, room)
            cores.grow_to(count, ["bim_gusset.pipeline"])
    return cores

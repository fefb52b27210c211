"""A model that comes from an analysis file, and how its parts are named."""

from base64 import b64encode
from collections.abc import Mapping
from dataclasses import dataclass, field
from hashlib import sha256
from typing import TYPE_CHECKING

import numpy as np

from bim_gusset.common.arrays import Floats
from bim_gusset.model import Model
from bim_gusset.model.analysis import AnalysisModel

if TYPE_CHECKING:
    from bim_gusset.loads.cutting import Meshed

SECTION_ORIGIN, ORIENTATION = "Analysis.Section", "Analysis.Orientation"
"""Properties of a member that was made from bars. Each is "read" or "unknown"; the section may also be "set"."""

_TO_GUID_DIGITS = bytes.maketrans(
    b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/",
    b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$",
)


@dataclass(frozen=True, eq=False)
class AnalysedModel(Model):
    """A model whose file holds an analysis model too."""

    has_forces: bool = True
    """False if it is known to have neither results nor loads."""
    bars: AnalysisModel | None = None
    """What the elements were made from; None where the file has parts of its own."""
    bar_keys: Mapping[str, int] = field(default_factory=dict)
    """The element that each bar became."""
    bars_to_world: Floats = field(default_factory=lambda: np.eye(4))
    meshed: "Meshed | None" = None


def stable_global_id(seed: str) -> str:
    """A valid GlobalId that depends on nothing but `seed`."""
    bits = b"\0\0" + sha256(seed.encode(errors="replace")).digest()[:16]
    return b64encode(bits)[2:].translate(_TO_GUID_DIGITS).decode()

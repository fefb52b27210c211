"""Records that keep what they derive from their fields."""

from collections.abc import Mapping
from typing import Any, Self

from bim_gusset.common.records import Record


class Remembering(Record):
    """It may have cached properties: a copy leaves them behind, as its fields may differ."""

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        copied = super().model_copy(update=update and dict(update), deep=deep)
        for name in vars(copied).keys() - type(self).model_fields.keys():
            del vars(copied)[name]
        return copied

"""The base of every value that is typed in by users or stored."""

from pydantic import BaseModel, ConfigDict

from bim_gusset.common.docstrings import describe


class Record(BaseModel):
    """Immutable and hashable. Unknown keys, NaN and infinity are refused."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)


class Described(Record):
    """The docstrings of its fields reach the schema and the template."""

    model_config = ConfigDict(json_schema_extra=describe)

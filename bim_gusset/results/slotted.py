"""For the records of which an audit makes hundreds of thousands: a tenth of a pydantic model's memory.

They are validated, written and described in the schema as models are, and keep the methods that are used on those.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import make_dataclass
from functools import cache
from operator import attrgetter
from typing import Any, Self, TypeVar, cast, dataclass_transform

from pydantic import ConfigDict, TypeAdapter
from pydantic.dataclasses import dataclass

from bim_gusset.common.docstrings import describe

T = TypeVar("T")
S = TypeVar("S", bound="Slotted")

_CONFIG = ConfigDict(extra="ignore", json_schema_extra=describe, defer_build=True)


@dataclass_transform(frozen_default=True, kw_only_default=True)
def slotted(cls: type[T]) -> type[T]:
    """Makes a subclass of `Slotted` an immutable record."""
    return cast(type[T], dataclass(cls, frozen=True, slots=True, kw_only=True, config=_CONFIG))


class Slotted:
    """Each has two fields or more."""

    __slots__: tuple[str, ...] = ()

    @classmethod
    def model_validate(cls, data: Any) -> Self:
        return cast(Self, _adapter(cls).validate_python(data))

    def __reduce__(self) -> tuple[Any, ...]:
        return trusted, (type(self), _getter(type(self))(self))

    def model_copy(self, *, update: Mapping[str, Any] | None = None) -> Self:
        cls = type(self)
        record = _draft(cls)(*_getter(cls)(self))
        for name, value in (update or {}).items():
            setattr(record, name, value)
        record.__class__ = cls
        return cast(Self, record)

    def model_dump(self, **options: Any) -> dict[str, Any]:
        return cast(dict[str, Any], _adapter(type(self)).dump_python(self, **options))

    def model_dump_json(self, **options: Any) -> str:
        return _adapter(type(self)).dump_json(self, **options).decode()


def trusted(cls: type[S], values: Iterable[Any]) -> S:
    """From values that are valid already, in the order of the fields."""
    record: S = _draft(cls)(*values)
    record.__class__ = cls
    return record


def _unfrozen(cls: type[Slotted]) -> Any:
    """A class with the same slots that is not frozen. Filling one and changing its class takes a third of the time."""
    return make_dataclass("Draft", cls.__slots__, bases=(Slotted,), slots=True, eq=False, repr=False)


_draft: Callable[[type], Any] = cache(_unfrozen)
_getter: Callable[[type], Callable[[Slotted], tuple[Any, ...]]] = cache(lambda cls: attrgetter(*cls.__slots__))
_adapter: Callable[[type], TypeAdapter[Any]] = cache(TypeAdapter)

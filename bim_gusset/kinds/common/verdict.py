"""From utilisations and limits to a status. Every kind of item passes through here."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import isnan, nan
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from bim_gusset.common.arrays import Floats
from bim_gusset.kinds.common.knobs import Outcome
from bim_gusset.model.forces import COLUMN_SCALES, COLUMNS, COMPONENTS, Loading
from bim_gusset.results import UTILISATION_CAP, Cases, Check, Item, Kind, Limit, Status

NO_FORCES = "No forces were given for this item. Supply them with --forces."
DETAILING = Check(name="detailing", title="Detailing", source="EN 1993-1-8 3.5", basis="eurocode")

Use = tuple[float, str]
"""A check's greatest utilisation, NaN if it gives no number, and its name."""


class Rating(NamedTuple):
    """A check with its utilisation in every force row."""

    check: Check
    utilisation: Floats | None = None
    """None for a check that only shows working."""
    effect: Floats | None = None
    """In the check's unit."""


@dataclass(frozen=True)
class Reservations:
    """What stands between an item's numbers and its verdict, beside the method's limits. All are whole sentences."""

    faults: Sequence[str] = ()
    """Of detailing. It cannot be built as drawn, so it fails whatever the forces."""
    missing: Sequence[str] = ()
    """Inputs without which a link of the load path is not checked, each with the way to give it."""
    upper_bounds: Sequence[str] = ()
    """Why the real resistance may be lower than the one given. A force within it earns no pass."""
    doubts: Sequence[str] = ()
    """They withhold a pass and never hide a failure."""
    conditions: Sequence[str] = ()
    """What the model does not show and a pass relies on, such as the least weld."""


NO_RESERVATIONS = Reservations()


def status_of(
    utilisation: float | None, exceeded: str, limits: Sequence[Limit], reservations: Reservations
) -> tuple[Status, str]:
    """The status and its reason. `utilisation` is None without forces; `exceeded` is said if it is over 1."""
    missed = " ".join(limit.text.rstrip(".") + "." for limit in limits if limit.hard and not limit.met)
    failures = [*reservations.faults, *([] if utilisation is None or utilisation <= 1 else [exceeded])]
    if failures:
        outside = [f"Also outside the method's range. {missed}"] if missed else []
        return "fail", " ".join([*failures, *outside, *reservations.missing])
    if missed:
        return "out_of_range", " ".join([f"Outside the method's range. {missed}", *reservations.missing])
    if reservations.missing:
        return "not_checked", " ".join(reservations.missing)
    if utilisation is None:
        return "no_forces", NO_FORCES
    if reservations.upper_bounds:
        return "out_of_range", " ".join(["The resistance is only an upper bound.", *reservations.upper_bounds])
    if reservations.doubts:
        return "not_checked", " ".join(reservations.doubts)
    return "pass", ""


class _Table(NamedTuple):
    """The binding checks against the force rows."""

    checks: list[Check]
    utilisations: Floats
    row: int
    check: Check
    """The one that governs, in that row; the first of equals."""
    utilisation: float
    broken: Check | None
    """The first that gives no number, which voids the rest."""


def _table(ratings: Sequence[Rating], loading: Loading) -> _Table | None:
    binding = [rating for rating in ratings if rating.utilisation is not None and not rating.check.informative]
    if not (len(loading) and binding):
        return None
    checks = [rating.check for rating in binding]
    table = np.minimum(np.array([rating.utilisation for rating in binding]), UTILISATION_CAP)
    row, index = divmod(int(table.T.argmax()), len(checks))
    broken = None if table.min() >= 0 else checks[int((table >= 0).all(axis=1).argmin())]
    return _Table(checks, table, row, checks[index], float(table[index, row]), broken)


def _with_doubts(reservations: Reservations, loading: Loading) -> Reservations:
    return replace(reservations, doubts=(*reservations.doubts, *loading.doubts)) if loading.doubts else reservations


def uses_of(ratings: Sequence[Rating]) -> list[Use]:
    """Of those that bind."""
    return [
        (float(rows.max()) if rows.min() >= 0 else nan, check.name)
        for check, rows, _ in ratings
        if rows is not None and len(rows) and not check.informative
    ]


def outcome_of(uses: Sequence[Use], limits: Sequence[Limit], loading: Loading, reservations: Reservations) -> Outcome:
    """That of the item which `conclude` would give, except that another of equally used checks may be named."""
    if not all(used >= 0 for used, _ in uses):
        return Outcome("not_checked", None)
    most, governing = max(uses, key=itemgetter(0), default=(None, None))
    utilisation = most and min(most, UTILISATION_CAP)
    status, _ = status_of(utilisation, "", limits, _with_doubts(reservations, loading))
    return Outcome(status, utilisation, DETAILING.name if reservations.faults else governing)


def conclude(
    kind: Kind,
    ratings: Sequence[Rating],
    limits: Sequence[Limit],
    loading: Loading,
    brief: bool = False,
    reservations: Reservations = NO_RESERVATIONS,
    **fields: Any,
) -> Item:
    """The item with its status, governing check and case, and unless `brief` its table of cases."""
    reservations = _with_doubts(reservations, loading)
    fields["warnings"] = (*fields.get("warnings", ()), *reservations.upper_bounds, *loading.warnings)
    fields.update(kind=kind, limits=tuple(limits), matched_by=loading.matched_by)
    fields.update(conditions=tuple(dict.fromkeys(reservations.conditions)))
    fields.update(force_range={} if brief else _force_range(loading))
    checks, exceeded = tuple([rating.check for rating in ratings]), ""
    if table := _table(ratings, loading):
        if table.broken:
            reason = f"The check '{table.broken.title}' gives no number for these inputs."
            return Item(status="not_checked", reason=reason, **fields)
        checks, case = tuple([_with_worst_row(rating, loading) for rating in ratings]), loading.case_of(table.row)
        exceeded = f"{table.check.title} is exceeded in case {case}."
        fields.update(
            utilisation=table.utilisation,
            governing_case=case,
            governing_check=table.check.name,
            N_Ed_kN=float(loading["N"][table.row]) / 1e3,
            cases=Cases() if brief else _cases(loading, table),
        )
    if reservations.faults:
        fields["governing_check"] = DETAILING.name
        checks = (DETAILING.model_copy(update={"note": " ".join(reservations.faults)}), *checks)
    status, reason = status_of(fields.get("utilisation"), exceeded, limits, reservations)
    return Item(status=status, reason=reason, checks=checks, **fields)


def unchecked(kind: Kind, reason: str, loading: Loading, **fields: Any) -> Item:
    """An item that no method covers. It still shows its greatest compression, or else tension, to judge it by."""
    if len(loading) and "N" in loading.given:
        N = loading["N"]
        row = int(N.argmin() if N.min() < 0 else N.argmax())
        fields |= {"N_Ed_kN": float(N[row]) / 1e3, "governing_case": loading.case_of(row)}
    fields["warnings"] = (*fields.get("warnings", ()), *loading.warnings)
    fields["force_range"] = _force_range(loading)
    return Item(kind=kind, status="not_checked", reason=reason, matched_by=loading.matched_by, **fields)


def with_faults(item: Item, faults: Sequence[str]) -> Item:
    """The item failed for faults of detailing that its numbers do not show. It keeps those numbers."""
    if not (faults := [fault for fault in faults if fault not in item.reason]):
        return item
    earlier = [check.note for check in item.checks if check.name == DETAILING.name]
    others = (check for check in item.checks if check.name != DETAILING.name)
    checks = (DETAILING.model_copy(update={"note": " ".join([*faults, *earlier])}), *others)
    reason = " ".join([*faults, "" if item.reason == NO_FORCES else item.reason]).strip()
    return item.model_copy(
        update={"status": "fail", "reason": reason, "governing_check": DETAILING.name, "checks": checks}
    )


def without_pass(item: Item, reason: str) -> Item:
    """The item with its numbers, but no verdict if it would pass. A failure stands, and keeps the doubt."""
    item = item.model_copy(update={"doubts": tuple(dict.fromkeys((*item.doubts, reason)))})
    if item.status != "pass":
        return item
    status, reason = status_of(item.utilisation, "", item.limits, Reservations(doubts=[reason]))
    return item.model_copy(update={"status": status, "reason": reason})


def _force_range(loading: Loading) -> dict[str, tuple[float, float]]:
    if not len(loading):
        return {}
    ranges = (np.array([loading.values.min(axis=0), loading.values.max(axis=0)]) / COLUMN_SCALES).round(3) + 0.0
    columns = zip(COMPONENTS, COLUMNS, ranges.T.tolist(), strict=True)
    return {key: (low, high) for name, key, (low, high) in columns if name in loading.given}


def _with_worst_row(rating: Rating, loading: Loading) -> Check:
    check, utilisations, effects = rating
    if utilisations is None:
        return check
    # A NaN counts as the greatest.
    row = int(utilisations.argmax())
    if isnan(utilisation := float(utilisations[row])):
        return check
    effect = None if effects is None else float(effects[row])
    return check.model_copy(
        update={"utilisation": min(utilisation, UTILISATION_CAP), "case": loading.case_of(row), "effect": effect}
    )


def _cases(loading: Loading, table: _Table) -> Cases:
    by_row, governing = table.utilisations.max(axis=0), table.utilisations.argmax(axis=0)
    order = np.lexsort((-by_row, loading.case_index))
    cases = loading.case_index[order]
    worst = order[np.concatenate([[True], cases[1:] != cases[:-1]])]
    columns = ((loading.values[worst] / COLUMN_SCALES).round(3) + 0.0).T.tolist()
    return Cases(
        case=tuple([loading.cases[index] for index in loading.case_index[worst].tolist()]),
        forces={COLUMNS[i]: tuple(columns[i]) for i, name in enumerate(COMPONENTS) if name in loading.given},
        # Rounded upward, so that a failing case never shows as 1.0.
        utilisation=tuple((np.ceil(by_row[worst] * 1e4) / 1e4).tolist()),
        check=tuple([table.checks[index].name for index in governing[worst].tolist()]),
    )

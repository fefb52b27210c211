"""The comparison of two revisions, in words."""

from bim_gusset.report.numbers import figure
from bim_gusset.results.diff import Change, Diff, Difference

_IN_THE_HEADLINE = ("status", "utilisation", "reason")


def result_text(diff: Diff) -> str:
    """The counts."""
    counts = ", ".join(f"{count} {name.replace('_', ' ')}" for name, count in diff.counts.items() if count)
    failing = f" Failing in both revisions: {diff.still_failing}." if diff.still_failing else ""
    weaker = sum(change.weaker for change in diff.changes)
    return f"{counts or 'neither revision has an item'}.{failing}" + (f" Weaker: {weaker}." if weaker else "")


def differences_text(change: Change) -> str:
    """Those beside the status, the utilisation and the reason."""
    return "; ".join(_difference(found) for found in change.differences if found.field not in _IN_THE_HEADLINE)


def _difference(found: Difference) -> str:
    digits = 6 if figure(found.old) == figure(found.new) else 4
    return f"{found.field} {figure(found.old, digits) or 'none'} -> {figure(found.new, digits) or 'none'}"

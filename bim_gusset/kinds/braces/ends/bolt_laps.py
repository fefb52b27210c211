"""The bolts, or failing them the holes, that pass through a lap."""

from dataclasses import dataclass

from bim_gusset.connect.graph import graph_of
from bim_gusset.connect.patterns import pattern_of
from bim_gusset.connect.plies import Stack
from bim_gusset.geometry.structure import Structure
from bim_gusset.kinds.braces.ends.attachments import Attachment, SeenPlate
from bim_gusset.model import Element

_WIDEST_BOLT_HOLE = 45.0


@dataclass(frozen=True, eq=False, slots=True)
class BoltLap:
    """A bolt pattern in the view of a member's end."""

    positions: tuple[tuple[float, float], ...]
    """(x, z)"""
    diameter: float | None
    """None where only holes are modelled."""
    hole: float | None
    elements: tuple[Element, ...]
    gusset_end_distance: float
    gusset_edge_distance: float
    x_tip: float = 0.0
    """Where the member's own plate ends."""
    shear_planes: int = 1
    slotted: bool = False
    """The plate is drawn with slots at the bolts."""


def bolts_through(
    end: Attachment, plate: SeenPlate, window: tuple[float, float, float], structure: Structure
) -> BoltLap | None:
    """The bolts through a plate within (least x, greatest x, greatest |z|)."""
    (x0, x1, half), graph = window, graph_of(structure)
    if not graph.stacks[plate.part]:
        return None
    (ply,) = graph.plies[plate.part]

    def is_within(stack: Stack) -> bool:
        crossing = next(each for each in stack.crossings if each.ply is ply)
        x, _, z = end.view.local(stack.point + crossing.depth * stack.axis).tolist()
        for_a_bolt = stack.bolt or (not stack.rod and crossing.hole and crossing.hole.d < _WIDEST_BOLT_HOLE)
        return bool(for_a_bolt and x0 < x < x1 and abs(z) < half)

    stacks = list(filter(is_within, graph.stacks[plate.part]))
    # Holes among real bolts stay empty.
    stacks = [stack for stack in stacks if not stack.is_empty] or [stack for stack in stacks if stack.bolt] or stacks
    if (pattern := pattern_of(stacks, ply, end.view)) is None:
        return None
    _, along, *across = pattern.least_edges
    return BoltLap(
        pattern.positions, pattern.d, pattern.d0, pattern.elements, max(along, 0.1), max(min(across), 0.1),
        slotted=pattern.slot is not None,
    )  # fmt: skip

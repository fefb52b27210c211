"""What can be changed in a fin plate, cleat or seat."""

from collections.abc import Callable, Iterator
from functools import partial
from math import ceil
from typing import Any

from bim_gusset.catalogue import Lookup
from bim_gusset.components.ply import Hole
from bim_gusset.components.weld_group import largest_throat
from bim_gusset.connect.graph import graph_of
from bim_gusset.geometry.parts import Part
from bim_gusset.geometry.structure import Structure
from bim_gusset.kinds.common.bolt_fixes import bolt_knobs
from bim_gusset.kinds.common.knobs import Knob, Workshop, named, steps_between, thicker_plates
from bim_gusset.kinds.common.subject import Subject
from bim_gusset.kinds.joints.common.bolting import Bolting
from bim_gusset.kinds.joints.shear.assess import assess_shear_joint
from bim_gusset.kinds.joints.shear.detail import ShearJoint
from bim_gusset.kinds.joints.shear.find import ShearSubject
from bim_gusset.kinds.joints.shear.recognise.connectors import measure
from bim_gusset.kinds.joints.shear.recognise.supports import room_on
from bim_gusset.loads.sources import ForceSource

_Room = tuple[float, float]
"""On the support, above and below the connector."""

_THICKER_SIZES = 3
_MOST_ROWS = 3
_MOST_MARGIN = 25.0
_AMPLE = 1.5
"""In hole diameters: an edge distance that is left as it is."""


def shear_workshop(subject: Subject, structure: Structure, forces: ForceSource) -> Workshop | None:
    """None for a joint that is not whole, which no change of sizes makes pass."""
    if not isinstance(subject, ShearSubject) or (joint := subject.detail) is None or joint.unfastened or joint.unmated:
        return None
    lookup, settings, loading = subject.context.lookup, subject.settings, subject.loading(forces)
    factors = lookup.factors(settings.factors)
    parts = tuple(arm.part for arm in (*subject.found.arms, *subject.found.beside))
    room = room_on(measure(subject.found.arms[0], graph_of(structure)))
    return Workshop(
        joint,
        partial(assess_shear_joint, loading=loading, factors=factors, settings=settings, brief=True),
        lambda: [knob for knob in knobs_of(joint, parts, room, lookup) if knob.levels],
        f"the {joint.connector.name}, its bolts or its welds",
    )


def knobs_of(joint: ShearJoint, parts: tuple[Part, ...], room: _Room, lookup: Lookup) -> Iterator[Knob]:
    """Bolts that a beam on the far side shares are left alone, as the change would have to be proved for it too."""
    connector, what = joint.connector, named(parts, joint.connector.name + "s" * (len(parts) > 1))
    shared = bool(joint.support and joint.support.shared and joint.support_bolts)
    if connector.form != "tee":
        steels = thicker_plates(connector.t, connector.steel, lookup)
        yield Knob(
            "thickness", "t_mm", list(steels)[:_THICKER_SIZES], lambda now, t: _with(now, t=t, steel=steels[t]),
            lambda t: f"thicken {what} from {connector.t:g} to {t:g} mm", parts=parts,
        )  # fmt: skip
    groups = [name for name in ("beam_bolts", "support_bolts")[: 2 - shared] if getattr(joint, name)]
    if groups:
        weakest: Bolting = min((getattr(joint, name) for name in groups), key=lambda group: group.size.d)
        yield from bolt_knobs(weakest.size, weakest.bolt_class, partial(_with_bolts, groups), lookup)
    for side in ("beam", "support"):
        if throat := getattr(joint, f"{side}_throat"):
            yield Knob(
                "welds", f"{side}_throat_mm", steps_between(throat, largest_throat(connector.t), 1.0),
                partial(_with_throat, side), lambda a: f"weld with a throat of {a:g} mm",
            )  # fmt: skip
    if joint.on_web and joint.beam_bolts and not (connector.neck or connector.weld_length or joint.beam.slope):
        yield from _larger(joint, joint.beam_bolts, what, parts, room)


def _larger(joint: ShearJoint, group: Bolting, what: str, parts: tuple[Part, ...], room: _Room) -> Iterator[Knob]:
    """As far as there is room on the straight part of the web, and on the support."""
    connector, beam, wall, rows = joint.connector, joint.beam, joint.support, group.rows
    above, below = (max(beam.web.tf + beam.web.r, n.depth if n else 0.0) for n in (beam.top_notch, beam.bottom_notch))
    above, below = min(beam.top - above, room[0]), min(beam.section.h - below - beam.top - connector.depth, room[1])

    def more(distance: float, most: float = _MOST_MARGIN) -> list[float]:
        return steps_between(0.0, min(max(most, 0.0), _MOST_MARGIN), 5.0) if distance < _AMPLE * group.d0 else []

    if wall:
        margins = more(min(rows[0], connector.depth - rows[-1]), min(above, below))
        yield Knob(
            "depth", "more_edge_mm", margins, _deeper,
            lambda mm: f"add {mm:g} mm to the top and the bottom edge of {what}", parts=parts,
        )  # fmt: skip
        if len(rows) > 1 and not margins and not (wall.shared and joint.support_bolts):
            pitch = rows[-1] - rows[-2]
            counts = range(1, min(int((above + below) // pitch), _MOST_ROWS) + 1)
            rises = {float(count): max(0.0, 5.0 * ceil((count * pitch - below) / 5)) for count in counts}
            rises = {count: rise for count, rise in rises.items() if rise <= max(above, 0.0)}
            yield Knob(
                "rows", "more_rows", list(rises), lambda now, n: _with_rows(now, int(n), pitch, rises[n]),
                lambda n: f"add {n:g} row(s) of bolts, lengthening {what} downward by {n * pitch:g} mm"
                + f" and raising it all by {rises[n]:g} mm" * bool(rises[n]),
                parts=parts,
            )  # fmt: skip
    if connector.form == "plate":
        yield Knob(
            "width", "more_width_mm", more(connector.width - group.lines[-1]),
            lambda now, mm: _with(now, width=now.connector.width + mm),
            lambda mm: f"add {mm:g} mm to the free end of {what}", parts=parts,
        )  # fmt: skip
        yield Knob(
            "end distance", "bolts_moved_mm", more(group.lines[0] - beam.gap), _moved,
            lambda mm: f"move the bolts {mm:g} mm into the beam, widening {what} alike", parts=parts,
        )  # fmt: skip


def _with(joint: ShearJoint, **fields: Any) -> ShearJoint:
    return joint.model_copy(update={"connector": joint.connector.model_copy(update=fields)})


def _with_throat(side: str, joint: ShearJoint, throat: float) -> ShearJoint:
    return joint.model_copy(update={f"{side}_throat": throat})


def _with_bolts(names: list[str], joint: ShearJoint, **fields: Any) -> ShearJoint:
    return joint.model_copy(update={name: getattr(joint, name).refitted(fields) for name in names})


def _with_holes(
    joint: ShearJoint, change: Callable[[Bolting], list[Hole]], names: tuple[str, ...] = ("beam_bolts", "support_bolts")
) -> ShearJoint:
    groups = {name: group for name in names if (group := getattr(joint, name))}
    return joint.model_copy(
        update={
            name: group.model_copy(update={"holes": tuple(sorted(change(group)))}) for name, group in groups.items()
        }
    )


def _deeper(joint: ShearJoint, more: float) -> ShearJoint:
    joint = _with_holes(joint, lambda group: [(x, z + more) for x, z in group.holes])
    beam = joint.beam.model_copy(update={"top": joint.beam.top - more})
    return _with(joint.model_copy(update={"beam": beam}), depth=joint.connector.depth + 2 * more)


def _with_rows(joint: ShearJoint, count: int, pitch: float, rise: float) -> ShearJoint:
    def longer(group: Bolting) -> list[Hole]:
        last = [(x, z) for x, z in group.holes if z == group.rows[-1]]
        return [*group.holes, *((x, z + pitch * (row + 1)) for x, z in last for row in range(count))]

    raised = joint.model_copy(update={"beam": joint.beam.model_copy(update={"top": joint.beam.top - rise})})
    if wall := joint.support:
        edges = {"above": wall.above and wall.above - rise, "below": wall.below and wall.below + rise - count * pitch}
        raised = raised.model_copy(update={"support": wall.model_copy(update=edges)})
    return _with(_with_holes(raised, longer), depth=joint.connector.depth + pitch * count)


def _moved(joint: ShearJoint, more: float) -> ShearJoint:
    joint = _with_holes(joint, lambda group: [(x + more, z) for x, z in group.holes], ("beam_bolts",))
    return _with(joint, width=joint.connector.width + more)

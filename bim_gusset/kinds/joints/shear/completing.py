"""Joins what was measured of a shear joint to its grades and settings."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from math import asin, degrees
from typing import Any

import numpy as np

from bim_gusset.connect.graph import Graph
from bim_gusset.connect.plies import least_throat
from bim_gusset.formats import Context
from bim_gusset.geometry.parts import Part
from bim_gusset.kinds.common.materials import steel_of
from bim_gusset.kinds.joints.common.beam_end import BeamEnd, beam_end
from bim_gusset.kinds.joints.common.measured_bolts import bolting_of, idle_holes, least_edges
from bim_gusset.kinds.joints.shear.declared import with_declared_bolts
from bim_gusset.kinds.joints.shear.detail import Beam, Connector, ShearJoint, Support, Tab
from bim_gusset.kinds.joints.shear.recognise.arms import Arm
from bim_gusset.kinds.joints.shear.recognise.connectors import Measured, measure
from bim_gusset.kinds.joints.shear.recognise.joints import FoundJoint, beam_stacks, support_stacks
from bim_gusset.kinds.joints.shear.recognise.supports import support_sizes
from bim_gusset.model import Element
from bim_gusset.model.materials import Steel
from bim_gusset.results import Origin
from bim_gusset.settings import Settings

_SIZES = ("t", "depth", "width", "back")


def owners(found: FoundJoint) -> list[Element]:
    """What an override may select to reach the joint."""
    return [element for part in (*found.parts, found.end.member) for element in part.elements]


class Completer:
    """Builds one joint's detail. Raises MissingData."""

    def __init__(
        self, found: FoundJoint, graph: Graph, loaded: Collection[Part], settings: Settings, context: Context
    ) -> None:
        self._found, self._graph, self._loaded = found, graph, loaded
        self._settings, self._context = settings, context
        self._origins: dict[str, Origin] = {}
        self._remarks: list[str] = []
        self.measured = measure(found.arms[0], graph)

    def detail(self) -> ShearJoint:
        found, measured = self._found, self.measured
        counted = (*found.arms, *found.beside)
        connector = self._connector(measured, counted, "connector", len(found.arms))
        tab = next((each for each in found.tabs if each.ply is measured.arm.web), None)
        fields: dict[str, Any] = {"beam": self._beam(), "support": self._support(measured, "support")}
        for name, patterns in (("beam_bolts", measured.in_beam), ("support_bolts", measured.in_support)):
            if patterns:
                fields[name], bolts = bolting_of(patterns, owners(found), self._context)
                origins = {"size": bolts.size_origin, "bolt_class": bolts.class_origin, "d0": bolts.hole_origin}
                self._origins |= {f"{name}.{key}": origin for key, origin in origins.items()}
                self._remarks += bolts.remarks
        to_beam = [each.foot for each in found.tabs] if tab else [arm.lap for arm in counted]
        welds = {"beam": list(filter(None, to_beam)), "support": [arm.foot for arm in counted if arm.foot]}
        for side, links in welds.items():
            modelled = least_throat(links)
            if (side == "beam" and tab) or f"{side}_bolts" not in fields:
                fields[f"{side}_throat"] = round(modelled, 1) if modelled else self._settings.welds.throat_mm
                self._origins[f"{side}_throat"] = "read" if modelled else "set"
        # A seat's bolts through the beam show that bolts are modelled, though they carry nothing.
        bolted = any(self._graph.stacks[arm.part] for arm in found.arms) if connector.form == "seat" else False
        bolted |= bool(measured.in_beam or measured.in_support)
        welded = any(link.welds for link in welds["support" if connector.form == "seat" else "beam"])
        joint = ShearJoint(
            connector=connector, **fields, pairs=2 if found.beside else 1,
            tab=self._tab(tab) if tab else None,
            unfastened=not (bolted or welded), unmated=found.unmated, doubts=tuple(self._doubts()), origin="measured",
            conditions=tuple(self._presumed_welds(fields) if bolted else ()),
            remarks=tuple(dict.fromkeys((*self._remarks, *self._further_remarks(fields, bolted and not welded)))),
            origins=tuple(sorted(self._origins.items())),
        )  # fmt: skip
        return with_declared_bolts(joint, owners(found), self._settings, self._context) if joint.unfastened else joint

    def _steel(self, parts: Sequence[Part], field: str) -> Steel:
        steel, self._origins[f"{field}.steel"] = steel_of([self._with_walls(part) for part in parts], self._context)
        return steel

    def _with_walls(self, part: Part) -> Part:
        """The strength of a bent plate or a built-up beam goes by its thickest ply, and not by its size."""
        if part.section.shape != "other" or not (plies := self._graph.plies[part]):
            return part
        return replace(part, section=part.section.model_copy(update={"tw": max(ply.t for ply in plies)}))

    def _connector(self, measured: Measured, arms: Sequence[Arm], field: str, count: int = 1) -> Connector:
        sizes: dict[str, Any] = measured.sizes | {"t": min(arm.ply.t for arm in arms), "count": count}
        return Connector(**sizes, steel=self._steel([arm.part for arm in arms], field))

    def _support(self, measured: Measured, field: str) -> Support | None:
        if (wall := measured.arm.wall) is None:
            return None
        sizes = support_sizes(measured, wall, self._graph, self._loaded)
        return Support(**sizes, steel=self._steel([wall.part], field))

    def _tab(self, arm: Arm) -> Tab:
        measured = measure(arm, self._graph)
        root, _, top = self.measured.view.local(measured.view.origin).round(1).tolist()
        plate = self._connector(measured, self._found.tabs, "tab")
        return Tab(plate=plate, root=root, top=top + 0.0, wall=self._support(measured, "tab.wall"))

    def _beam(self) -> Beam:
        found, measured, view = self._found, self.measured, self.measured.view
        end, arm, plies = found.end, measured.arm, self._graph.plies[found.end.member]
        steel = self._steel([end.member], "beam")
        self._origins["beam.section"] = "read" if end.member.section_is_read else "measured"
        inward = -end.inward if found.unmated else end.inward
        rise = max(-1.0, min(-float(inward @ view.z), 1.0))
        slope = round(degrees(asin(rise)), 1) * (-1 if found.unmated else 1) + 0.0
        web = next((ply for ply in plies if abs(ply.normal @ view.y) > 0.99), None) if arm.form == "seat" else arm.web
        if web is None or web.part is not end.member:
            section, (low, _) = end.member.section, end.member.box_in(view)
            if section.shape not in ("I", "U") or found.is_turned:
                section = section.turned() if found.is_turned else section
                plain = {"shape": "flat", "name": end.member.section.label, "tw": 0.0, "tf": 0.0, "r": 0.0}
                section = section.model_copy(update=plain)
            gap, _, level = view.local(end.tip).round(1).tolist()
            top = section.h / 2 - level if slope else -float(low[2])
            return Beam(section=section, steel=steel, gap=gap, top=round(top, 1), slope=slope)
        outline = web.outline_in(view).solid
        if len(measured.in_beam) > 1:
            xs, zs = zip(*measured.in_beam[1].positions, strict=True)
            gap, first, held = (
                min(xs) - least_edges(measured.in_beam[1])[0],
                min(zs),
                (min(xs), (min(zs) + max(zs)) / 2),
            )
        else:
            overlap = outline.bounds if arm.form == "seat" or arm.lap is None else arm.lap.overlap_in(view).bounds
            level = -0.25 * end.member.section.h if arm.form == "seat" else (overlap[1] + overlap[3]) / 2
            gap = next((span[0] for span in outline.along_u(level)), overlap[0])
            first, held = 0.0, (gap + 10, level)
        ended = beam_end(end, plies, web, view.z, view.world(np.array([held[0], 0.0, held[1]])))
        top = float(ended.view.local(view.world(np.array([held[0], 0.0, first])))[2]) - first
        return Beam(
            section=ended.section, steel=steel, gap=round(gap, 1) + 0.0, top=round(top, 1) + 0.0, slope=slope,
            **self._notches(ended, top),
        )  # fmt: skip

    def _notches(self, ended: BeamEnd, top: float) -> dict[str, Any]:
        """On a sloping beam a level notch comes nearer to the bolts than its depth says."""
        notches = {"top_notch": ended.top_notch, "bottom_notch": ended.bottom_notch}
        if len(patterns := self.measured.in_beam) > 1:
            zs, edges = [z for _, z in patterns[1].positions], least_edges(patterns[1])
            depths = top + min(zs) - edges[2], ended.section.h - top - max(zs) - edges[3]
            for (name, notch), depth in zip(list(notches.items()), depths, strict=True):
                if notch and depth > notch.depth + 1:
                    notches[name] = notch.model_copy(update={"depth": round(depth, 1)})
        return notches

    def _doubts(self) -> Iterator[str]:
        found, graph, arm = self._found, self._graph, self.measured.arm
        if arm.wall and graph.roles[arm.wall.part] != "member" and not found.unmated:
            yield "The joint stands on a plate or bracket whose own fixing is not checked."
        for each in (*found.arms, *found.beside):
            if each.form != "seat":
                yield from idle_holes(graph, each.ply, each.web, beam_stacks(each, graph))
            if each.back and each.wall:
                yield from idle_holes(graph, each.back, each.wall, support_stacks(each, graph))
        known = {found.end.member, *(part for each in found.every for part in (each.part, *each.packs))}
        known |= {each.wall.part for each in found.every if each.wall}
        for link in (link for each in found.arms for link in graph.links_of(each.ply) if link.kind == "lap"):
            others = (ply.part for ply in (link.a, link.b) if ply.part not in known)
            if (
                any(graph.roles[part] in ("member", "fitting") for part in others)
                and arm.view.local(link.centre)[0] > 0
            ):
                yield "A gusset or another member lies on the same connector, and its forces are not included."
                return

    def _presumed_welds(self, fields: dict[str, Any]) -> Iterator[str]:
        """welds.throat_mm sizes a weld, but does not say that a leg without bolts has one."""
        for side in {"plate": (), "seat": ("support",)}.get(self.measured.arm.form, ("beam", "support")):
            if (throat := fields.get(f"{side}_throat")) and self._origins[f"{side}_throat"] == "set":
                yield f"The leg without bolts is welded to the {side}, with a ≥ {throat:g} mm."

    def _further_remarks(self, fields: dict[str, Any], bolted: bool) -> Iterator[str]:
        found, arm = self._found, self.measured.arm
        if arm.form != "plate" and bolted:
            sides = ("support",) if arm.form == "seat" else ("beam", "support")
            for side in (side for side in sides if f"{side}_bolts" not in fields):
                yield f"No bolts hold the connector to the {side}, so it is taken as welded there."
        sizes = [measure(each, self._graph).sizes for each in found.arms[1:]]
        if any(abs(each.get(key, 0) - self.measured.sizes.get(key, 0)) > 1 for each in sizes for key in _SIZES):
            yield "The two connectors differ. Both are taken as the weaker one."
        if found.is_turned:
            yield "The connector lies along the section's y axis, so the member's Vy is the joint's Vz, and Mz its My."
        if found.spare:
            yield f"{len(found.spare)} further connector(s), such as a top cleat or an erection seat, are not counted."
        walls = {each.wall.part for each in found.arms if each.wall and not found.unmated}
        seams = (link for link in found.end.links if link.kind == "seam" and link.b.part in walls)
        if any(link.a.role == "flange" for link in seams):
            yield "The beam's flanges touch the support. If they are welded, the joint is rigid, which is not checked."

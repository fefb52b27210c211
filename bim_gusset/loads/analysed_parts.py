"""Makes the parts of an analysis model: its bars become members with simple solids, and its shells are rebuilt."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from math import pi, sqrt
from pathlib import Path

import numpy as np

from bim_gusset.errors import InputError
from bim_gusset.formats import Context
from bim_gusset.geometry.prisms import Prisms, figure_of
from bim_gusset.loads.analysed_model import ORIENTATION, SECTION_ORIGIN, AnalysedModel, stable_global_id
from bim_gusset.loads.bar_axes import BarAxes, bar_axes
from bim_gusset.loads.cutting import Meshed
from bim_gusset.loads.meshes import mesh_notices, rebuilt_elements, rebuilt_mesh, with_rebuilt_bars
from bim_gusset.loads.placement import AXES, upright
from bim_gusset.model import Element, Shape
from bim_gusset.model.analysis import AnalysisModel, Bar, Vector
from bim_gusset.model.forces import ForceTable
from bim_gusset.model.sections import Section, round_section
from bim_gusset.model.shells import ShellMesh
from bim_gusset.results import Notice, SourceFile

_STRAIGHT = 1e-3
_SHORTEST_MEMBER = 1.0
_FLAT_MESH = 0.4
PLAUSIBLE_LENGTHS = 30.0, 200_000.0
"""mm, of the median member."""
_NO_SHAPE = Shape(())


def model_of_table(path: Path, table: ForceTable, context: Context) -> AnalysedModel:
    """From the bars and shells that a file holds. Raises InputError."""
    if table.model is None or not (table.model.bars or table.model.shells):
        remedy = "Audit the file with the nodes and elements, and give any results with --forces"
        raise InputError("The file holds no bars or shells", remedy, path)

    def identity(number: int, bar: Bar) -> tuple[int, str]:
        return number, stable_global_id(f"{path.stem} {bar.name}")

    model = model_of_bars(path, table.source, table.model, identity, context)
    if (mesh := table.model.shells) and (len(mesh.numbers) or mesh.unread_nodes or not table.model.bars):
        model = _with_shells(model, table.model, mesh, context)
    has_forces = bool(len(table.values) or table.model.load_cases or table.shell_results)
    return replace(model, notices=(*table.notices, *model.notices), has_forces=has_forces)


def _with_shells(model: AnalysedModel, analysis: AnalysisModel, mesh: ShellMesh, context: Context) -> AnalysedModel:
    context.progress("Rebuilding the mesh", 0, 1)
    rebuilt = rebuilt_mesh(mesh, context.lookup, model.elements, model.bars_to_world)
    notices, elements = tuple(mesh_notices(rebuilt, context.lookup)), list(model.elements)
    if not elements and not rebuilt.pieces:
        cause = " ".join(["Nothing in the file can be rebuilt as steel.", *(notice.text for notice in notices)])
        raise InputError(cause, "Check --units, and mesh flat plates and straight members", model.path)
    keys = dict(model.bar_keys)
    for element in rebuilt_elements(rebuilt, model.bars_to_world, context.lookup):
        mark, key = element.marks[0], len(elements) + 1
        elements.append(replace(element, key=key, global_id=stable_global_id(f"{model.path.stem} {mark}")))
        keys |= {mark: key} if rebuilt.pieces[mark].axis else {}
    bars = with_rebuilt_bars(analysis, rebuilt)
    return replace(
        model, elements=tuple(elements), notices=(*model.notices, *notices), bars=bars, bar_keys=keys,
        meshed=Meshed(model.source, bars, rebuilt) if rebuilt.pieces else None,
    )  # fmt: skip


def model_of_bars(
    path: Path,
    source: SourceFile,
    analysis: AnalysisModel,
    identity: Callable[[int, Bar], tuple[int, str]],
    context: Context,
) -> AnalysedModel:
    """`identity` gives the key and GlobalId of a member from its number, counted from 1, and its first bar."""
    up, notices = _up(analysis, context)
    to_world, bars = upright(up), analysis.bars
    lines = bar_axes(analysis, up).moved(to_world)
    maker, elements, keys = _Members(lines, context), list[Element](), dict[str, int]()
    left_out: dict[str, list[str]] = defaultdict(list)
    for run in _runs(analysis, lines):
        first = bars[run[0]]
        if first.material_names and all(map(context.lookup.is_not_steel, first.material_names)):
            left_out["not_steel"] += [bars[number].name for number in run]
        elif lines.lengths[run].sum() < _SHORTEST_MEMBER:
            left_out["bars_without_length"] += [bars[number].name for number in run]
        else:
            elements.append(maker.element(run, [bars[number] for number in run], *identity(len(elements) + 1, first)))
            keys |= {bars[number].name: elements[-1].key for number in run}
    texts = {"not_steel": "are left out because their material is not steel", "bars_without_length": "have no length"}
    notices += [Notice.about(topic, "bar(s)", texts[topic], names) for topic, names in left_out.items()]
    if shapeless := [element.label for element in elements if element.properties[SECTION_ORIGIN] == "unknown"]:
        text = "have no section shape in the file, and are drawn as round bars. Name it with standard_detail.section"
        notices.append(Notice.about("unknown_sections", "member(s)", text, shapeless))
    median = float(np.median(maker.lengths or [1000.0]))
    if not PLAUSIBLE_LENGTHS[0] < median < PLAUSIBLE_LENGTHS[1]:
        text = f"The typical member is {median / 1e3:.3g} m long, which suggests a wrong unit of length."
        notices.append(Notice(topic="implausible_size", text=text, gap=True))
    return AnalysedModel(
        path, source, tuple(elements), tuple(notices), bars=analysis, bar_keys=keys, bars_to_world=to_world
    )


def _up(analysis: AnalysisModel, context: Context) -> tuple[Vector, list[Notice]]:
    if name := context.settings.matching.up_axis:
        return AXES[name], []
    if analysis.up:
        return analysis.up, []
    heights = [analysis.nodes[node][2] for bar in analysis.bars for node in bar.nodes]
    name = "y" if heights and max(heights) - min(heights) < _SHORTEST_MEMBER else "z"
    if analysis.shells and len(analysis.shells.numbers):
        # A truss of shells is as thick as its widest member.
        x, y, z = np.ptp(analysis.shells.points.reshape(-1, 3), axis=0)
        name = "y" if z < _FLAT_MESH * min(x, y) and (name == "y" or not heights) else "z"
    text = f"The file does not say which axis points up, so {name.upper()} is taken. Set matching.up_axis if it is not."
    return AXES[name], [Notice(topic="up_axis", text=text)]


def _runs(analysis: AnalysisModel, lines: BarAxes) -> list[list[int]]:
    """Bars that make one member: equal, in line, and joined at nodes where nothing else meets or holds them."""
    bars, at_node = analysis.bars, defaultdict(list)
    uses = Counter(node for bar in bars for node in bar.nodes)
    for number, bar in enumerate(bars):
        at_node[bar.nodes[0]].append((number, 0))
        at_node[bar.nodes[-1]].append((number, 1))
    neighbours, axes = defaultdict(list), lines.axes.tolist()
    for node, ends in at_node.items():
        if len(ends) == uses[node] == 2 and not all(analysis.supports.get(node, (0.0,))[:3]):
            (a, side_a), (b, side_b) = ends
            along, across = (sum(p * q for p, q in zip(axes[a][row], axes[b][row], strict=True)) for row in (0, 2))
            straight = along * (1 if side_a != side_b else -1) > 1 - 10 * _STRAIGHT**2 and abs(across) > 1 - _STRAIGHT
            if straight and _making(bars[a], side_a) == _making(bars[b], side_b):
                neighbours[a].append(b)
                neighbours[b].append(a)
    runs, seen = [], set()
    for number in range(len(bars)):
        run = [number] * (number not in seen)
        seen.add(number)
        for bar_number in run:
            run += [other for other in neighbours[bar_number] if other not in seen]
            seen.update(neighbours[bar_number])
        runs += [sorted(run)] * bool(run)
    return runs


def _making(bar: Bar, side: int) -> tuple[object, ...]:
    return bar.section, bar.property_name, bar.material_names, bar.product_ids, bar.offsets[side]


class _Members:
    """Makes elements, with one shape for equal members."""

    def __init__(self, lines: BarAxes, context: Context) -> None:
        self._lines, self._ends, self._context = lines, lines.ends, context
        self._prisms: dict[Section, Prisms | None] = {}
        self._shapes: dict[tuple[Section, float], Shape] = {}
        self.lengths: list[float] = []

    def element(self, run: list[int], bars: Sequence[Bar], key: int, global_id: str) -> Element:
        bar, axes = bars[0], self._lines.axes[run[0]]
        tips = np.concatenate([self._lines.starts[run], self._ends[run]])
        along = tips @ axes[0]
        start, span = tips[along.argmin()], tips[along.argmax()] - tips[along.argmin()]
        self.lengths.append(length := float(np.linalg.norm(span)))
        y = np.cross(axes[2], span) if len(run) > 1 else axes[1]
        x, y = span / length, y / np.linalg.norm(y)
        names = tuple(each.name for each in bars)
        profiles = (bar.section.name if bar.section else "", *bar.profile_names)
        properties = {
            "Analysis.Bars": ", ".join(names),
            "Analysis.Property": bar.property_name,
            ORIENTATION: "read" if bar.z_axis else "unknown",
        }
        element = Element(
            key, global_id, _NO_SHAPE, np.array([x, y, np.cross(x, y)]).T if len(run) > 1 else axes.T, start,
            category="IfcMember", name=f"Bar {bar.name}", marks=names,
            profile_names=tuple(dict.fromkeys(filter(None, profiles))),
            material_names=bar.material_names,
            groups=tuple(dict.fromkeys(group for each in bars for group in each.groups)), properties=properties,
        )  # fmt: skip
        section, origin = self._section(bar, element)
        properties[SECTION_ORIGIN] = origin
        if origin == "set":
            element = replace(element, profile_names=(section.name, *element.profile_names))
        return replace(element, shape=self._shape(section, round(length, 3)))

    def _section(self, bar: Bar, element: Element) -> tuple[Section, str]:
        if bar.section and self._prisms_of(bar.section):
            return bar.section, "read"
        if name := self._context.overrides.for_parts([element]).standard_detail.section:
            section = self._context.lookup.section(name)
            if section is None or not self._prisms_of(section):
                raise InputError(f'standard_detail.section "{name}" is not in the catalogue', 'Write it like "HEA 200"')
            return section.model_copy(update={"name": section.name or name}), "set"
        area = (bar.section and bar.section.A) or (bar.stiffness and bar.stiffness.A) or 300.0
        diameter = min(sqrt(4 * max(area, 1.0) / pi), self.lengths[-1] / 10)
        label = f"{element.profile_names[0]}, of unknown shape" if element.profile_names else "unknown section"
        return round_section(max(round(diameter, 1), 0.1), label), "unknown"

    def _prisms_of(self, section: Section) -> Prisms | None:
        if section not in self._prisms:
            figure = figure_of(section)
            self._prisms[section] = Prisms(figure) if figure else None
        return self._prisms[section]

    def _shape(self, section: Section, length: float) -> Shape:
        if (section, length) not in self._shapes:
            prisms = self._prisms_of(section)
            assert prisms is not None
            self._shapes[section, length] = Shape((prisms.of_length(length),), section, np.array([1.0, 0.0, 0.0]))
        return self._shapes[section, length]

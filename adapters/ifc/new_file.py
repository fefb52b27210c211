"""A new IFC4 file for a model that came from another format: one IfcMember or IfcPlate for each element."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from bim_gusset.common.arrays import Floats
from bim_gusset.geometry.figure import Figure
from bim_gusset.geometry.meshes import triangles_of
from bim_gusset.geometry.prisms import figure_of
from bim_gusset.geometry.slicing import cut
from bim_gusset.loads.analysed_model import stable_global_id
from bim_gusset.model import Element, Model, Shape
from bim_gusset.model.sections import Section

from .appendix import label, real
from .source import Original
from .strings import encode

_FOOTER = "ENDSEC;\nEND-ISO-10303-21;\n"
_UNITS = (
    ".LENGTHUNIT.,.MILLI.,.METRE.",
    ".AREAUNIT.,$,.SQUARE_METRE.",
    ".VOLUMEUNIT.,$,.CUBIC_METRE.",
    ".PLANEANGLEUNIT.,$,.RADIAN.",
)


def new_original(model: Model, version: str) -> Original:
    """Each element's record has its key as number. The same model gives the same bytes."""
    file = _File(model)
    header = (
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('ViewDefinition [DesignTransferView]'),'2;1');\n"
        f"FILE_NAME({label(model.source.name)},'1970-01-01T00:00:00',(''),(''),'bim-gusset',"
        f"{label(f'bim-gusset {version}')},'');\nFILE_SCHEMA(('IFC4'));\nENDSEC;\nDATA;\n"
    )
    text = header + "".join(f"#{key}={record};\n" for key, record in file.records())
    return Original.of((text + _FOOTER).encode("ascii"), "IFC4", len(text), file.highest_key)


def _listed(items: Iterable[str]) -> str:
    return f"({','.join(items)})"


def _reals(values: Iterable[float]) -> str:
    return ",".join(real(round(float(value), 10) + 0.0, 13) for value in values)


class _File:
    def __init__(self, model: Model) -> None:
        self._seed = model.path.stem
        self._first_key = max((element.key for element in model.elements), default=0) + 1
        self._keys: dict[str, int] = {}
        self._profiles: dict[Section, str] = {}
        origin = self._axes(np.zeros(3), np.eye(3))
        world = self._add(f"IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,{origin},$)")
        self._body = self._add(f"IFCGEOMETRICREPRESENTATIONSUBCONTEXT('Body','Model',*,*,*,*,{world},$,.MODEL_VIEW.,$)")
        units = self._add(f"IFCUNITASSIGNMENT({_listed(self._add(f'IFCSIUNIT(*,{unit})') for unit in _UNITS)})")
        project = self._rooted("IFCPROJECT", "project", self._seed, f"$,$,$,({world}),{units}")
        self._placement = self._add(f"IFCLOCALPLACEMENT($,{origin})")
        building = self._rooted("IFCBUILDING", "building", self._seed, f"$,{self._placement},$,$,.ELEMENT.,$,$,$")
        self._rooted("IFCRELAGGREGATES", "whole", "", f"{project},({building})")
        self._members = [(element.key, self._member(element)) for element in model.elements]
        if model.elements:
            everything = _listed(f"#{element.key}" for element in model.elements)
            self._rooted("IFCRELCONTAINEDINSPATIALSTRUCTURE", "contents", "", f"{everything},{building}")
        self._materials_and_groups(model.elements)

    @property
    def highest_key(self) -> int:
        return self._first_key + len(self._keys) - 1

    def records(self) -> list[tuple[int, str]]:
        return [*self._members, *((key, record) for record, key in self._keys.items())]

    def _add(self, record: str) -> str:
        return f"#{self._keys.setdefault(record, self._first_key + len(self._keys))}"

    def _rooted(self, kind: str, seed: str, name: str, rest: str) -> str:
        global_id = stable_global_id(f"{self._seed} {kind} {seed}")
        return self._add(f"{kind}('{global_id}',$,{label(name) if name else '$'},$,{rest})")

    def _axes(self, origin: Floats, columns: Floats) -> str:
        x, _, z = (self._add(f"IFCDIRECTION(({_reals(axis)}))") if n != 1 else "" for n, axis in enumerate(columns.T))
        return self._add(f"IFCAXIS2PLACEMENT3D({self._point(origin)},{z},{x})")

    def _point(self, point: Floats) -> str:
        return self._add(f"IFCCARTESIANPOINT(({_reals(point)}))")

    def _solid(self, shape: Shape) -> tuple[str, str]:
        """Its kind of representation and its record. The shape's x becomes z."""
        (mesh,), section = shape.solids, shape.profile
        if shape.extrusion is None:
            points = _listed(f"({_reals(point)})" for point in mesh.vertices[:, [1, 2, 0]].round(4))
            corners = _listed(_listed(map(str, face)) for face in (mesh.faces + 1).tolist())
            point_list = self._add(f"IFCCARTESIANPOINTLIST3D({points})")
            return "Tessellation", self._add(f"IFCTRIANGULATEDFACESET({point_list},$,.T.,{corners},$)")
        length = float(mesh.vertices[:, 0].max())
        if section is None:
            profile = self._outlined(".AREA.,$", cut([triangles_of([mesh])], 0, length / 2))
        else:
            profile = self._profiles.get(section) or self._profiles.setdefault(section, self._profile(section))
        along = self._add("IFCDIRECTION((0.,0.,1.))")
        return "SweptSolid", self._add(f"IFCEXTRUDEDAREASOLID({profile},$,{along},{real(length, 13)})")

    def _member(self, element: Element) -> str:
        section, key = element.shape.profile, element.key
        kind, solid = self._solid(element.shape)
        # A representation belongs to one product shape, which equal members may share.
        body = self._add(f"IFCSHAPEREPRESENTATION({self._body},'Body','{kind}',({solid}))")
        shape = self._add(f"IFCPRODUCTDEFINITIONSHAPE($,$,({body}))")
        axes = self._axes(element.origin, element.rotation[:, [1, 2, 0]])
        placement = self._add(f"IFCLOCALPLACEMENT({self._placement},{axes})")
        by_set = defaultdict(list)
        for name, value in element.properties.items():
            set_name, _, own_name = name.partition(".")
            if value:
                by_set[set_name].append(
                    self._add(f"IFCPROPERTYSINGLEVALUE({label(own_name)},$,IFCTEXT({encode(value)}),$)")
                )
        for set_name, properties in by_set.items():
            property_set = self._rooted(
                "IFCPROPERTYSET", f"{set_name} {element.global_id}", set_name, _listed(properties)
            )
            self._rooted("IFCRELDEFINESBYPROPERTIES", f"{set_name} {element.global_id}", "", f"(#{key}),{property_set}")
        texts = f"{label(element.name)},{label(section.label) if section else '$'}"
        name, use = ("IFCPLATE", ".SHEET.") if element.category == "IfcPlate" else ("IFCMEMBER", ".MEMBER.")
        return f"{name}('{element.global_id}',$,{texts},$,{placement},{shape},{label(element.marks[0])},{use})"

    def _profile(self, section: Section) -> str:
        """Parametric where IFC has the shape, centred on the centroid."""
        h, b, tw, tf, r = section.h, section.b, section.tw, section.tf, section.r
        head = f".AREA.,{label(section.name) if section.name else '$'}"
        if section.shape == "I":
            fillet = _reals([r]) if 0 < r < min(b - tw, h - 2 * tf) / 2 else "$"
            return self._add(f"IFCISHAPEPROFILEDEF({head},$,{_reals((b, h, tw, tf))},{fillet},$,$)")
        if section.shape == "box" and tw == tf:
            radii = _reals((max(r - tw, 0.0), r)) if 0 < r < min(b, h) / 2 else "$,$"
            return self._add(f"IFCRECTANGLEHOLLOWPROFILEDEF({head},$,{_reals((b, h, tw))},{radii})")
        if section.shape == "tube" and 0 < tw < h / 2:
            return self._add(f"IFCCIRCLEHOLLOWPROFILEDEF({head},$,{_reals((h / 2, tw))})")
        if section.shape in ("round", "tube"):
            return self._add(f"IFCCIRCLEPROFILEDEF({head},$,{_reals([h / 2])})")
        figure = figure_of(section)
        assert figure is not None
        return self._outlined(head, figure)

    def _outlined(self, head: str, figure: Figure) -> str:
        outer, *voids = (
            self._add(f"IFCPOLYLINE({_listed(map(self._point, ring))})") for ring in (*figure.outers, *figure.holes)
        )
        if voids:
            return self._add(f"IFCARBITRARYPROFILEDEFWITHVOIDS({head},{outer},{_listed(voids)})")
        return self._add(f"IFCARBITRARYCLOSEDPROFILEDEF({head},{outer})")

    def _materials_and_groups(self, elements: Iterable[Element]) -> None:
        materials, groups = defaultdict(list), defaultdict(list)
        for element in elements:
            for name in element.material_names[:1]:
                materials[name].append(f"#{element.key}")
            for name in element.groups:
                groups[name].append(f"#{element.key}")
        for name, members in materials.items():
            material = self._add(f"IFCMATERIAL({label(name)},$,$)")
            self._rooted("IFCRELASSOCIATESMATERIAL", name, "", f"{_listed(members)},{material}")
        for name, members in groups.items():
            group = self._rooted("IFCGROUP", name, name, "$")
            self._rooted("IFCRELASSIGNSTOGROUP", name, "", f"{_listed(members)},$,{group}")

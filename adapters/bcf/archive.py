"""The zip and its XML files, in the order that buildingSMART's schemas prescribe."""

import hashlib
import io
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from uuid import uuid5

from lxml import etree

from bim_gusset.common.arrays import Floats
from bim_gusset.common.spare_cores import SpareCores
from bim_gusset.common.text_safety import printable
from bim_gusset.formats import Finish
from bim_gusset.model import Model
from bim_gusset.results import Item, Results, SourceFile

from ..global_ids import is_global_id
from ..presenting import CHANGED, COLOURS, export_time
from .topics import Topic, closed_topics, topics_of
from .views import FIELD_OF_VIEW, RELATED_COLOUR, Photographer, View

_AUTHOR = "bim-gusset"
_LONGEST_TITLE = 120
_FOLDER = 0x10
_VIEWPOINT, _SNAPSHOT = "viewpoint.bcfv", "snapshot.png"
_PRIORITIES = {"fail": "High", "out_of_range": "Normal", "not_checked": "Normal", "no_forces": "Low"}


def begin_archive(model: Model, results: Results, cores: SpareCores) -> Finish:
    """The same input gives the same bytes."""
    topics = list(topics_of(results))
    photographer = Photographer(model, len(topics), cores)
    views = [
        photographer.view_of(topic.items[0]) if topic.items and topic.items[0].location_mm else None for topic in topics
    ]
    return partial(_write_archive, list(zip(topics, views, strict=True)), model.source)


def _write_archive(topics: Sequence[tuple[Topic, View | None]], source: SourceFile, target: Path) -> None:
    with _archive(target) as archive:
        for index, (topic, view) in enumerate(topics, 1):
            markup, files = _markup(topic, index, source), {}
            if view:
                viewpoint, png = _viewpoint(topic.items, view), view.png.result()
                # A tracker never replaces a viewpoint that it knows, so other content needs another GUID.
                guid = str(uuid5(topic.guid, hashlib.sha256(_xml(viewpoint) + png).hexdigest()))
                viewpoint.set("Guid", guid)
                listed = _add(markup, "Viewpoints", Guid=guid)
                _add(listed, "Viewpoint", _VIEWPOINT)
                _add(listed, "Snapshot", _SNAPSHOT)
                files = {_VIEWPOINT: _xml(viewpoint), _SNAPSHOT: png}
            _store_topic(archive, topic, files | {"markup.bcf": _xml(markup)})


def write_closings(target: Path, old: Results, new: Results) -> None:
    """The earlier topics that are done with, closed with a comment."""
    source, date = old.model or SourceFile(name=""), _date(new.model)
    with _archive(target) as archive:
        for index, (topic, why) in enumerate(closed_topics(old, new), 1):
            markup = _markup(topic, index, source, closed=date)
            comment = _add(markup, "Comment", Guid=str(uuid5(topic.guid, f"{date} {why}")))
            for tag, text in (("Date", date), ("Author", _AUTHOR), ("Comment", why)):
                _add(comment, tag, text)
            _store_topic(archive, topic, {"markup.bcf": _xml(markup)})


@contextmanager
def _archive(target: Path) -> Iterator[zipfile.ZipFile]:
    version, content = etree.Element("Version", VersionId="2.1"), io.BytesIO()
    _add(version, "DetailedVersion", "2.1")
    with zipfile.ZipFile(content, "w") as archive:
        _store(archive, "bcf.version", _xml(version))
        yield archive
    target.write_bytes(content.getvalue())


def _store_topic(archive: zipfile.ZipFile, topic: Topic, files: Mapping[str, bytes]) -> None:
    """The implementation guide asks for an entry for the folder itself."""
    for name, data in {"": b"", **files}.items():
        _store(archive, f"{topic.guid}/{name}", data)


def _date(source: SourceFile | None) -> str:
    return export_time(source).strftime("%Y-%m-%dT%H:%M:%SZ")


def _markup(topic: Topic, index: int, source: SourceFile, closed: str = "") -> etree._Element:
    """`closed` is the date on which it was."""
    markup, date = etree.Element("Markup"), _date(source)
    file = _add(_add(markup, "Header"), "File", isExternal="true")
    _add(file, "Filename", source.name)
    _add(file, "Date", date)
    kind = "Error" if topic.status == "fail" else "Warning"
    node = _add(markup, "Topic", Guid=str(topic.guid), TopicType=kind, TopicStatus="Closed" if closed else "Open")
    title = " ".join(topic.title.split())
    for tag, text in (
        ("Title", title if len(title) <= _LONGEST_TITLE else f"{title[: _LONGEST_TITLE - 1]}…"),
        ("Priority", _PRIORITIES[topic.status]),
        ("Index", str(index)),
        *(("Labels", label) for label in topic.labels),
        ("CreationDate", date),
        ("CreationAuthor", _AUTHOR),
        *((("ModifiedDate", closed), ("ModifiedAuthor", _AUTHOR)) if closed else ()),
        ("Description", topic.description),
    ):
        _add(node, tag, text)
    return markup


def _viewpoint(items: Sequence[Item], view: View) -> etree._Element:
    info = etree.Element("VisualizationInfo")
    own = _valid(name for item in items for name in item.global_ids)
    changed = _valid((name for item in items for fix in item.fixes[:1] for name in fix.part_ids), own)
    related = _valid((name for item in items for name in item.related_ids), own + changed)
    components = _add(info, "Components")
    _add(components, "ViewSetupHints", SpacesVisible="false", SpaceBoundariesVisible="false", OpeningsVisible="false")
    if own:
        _list(_add(components, "Selection"), own)
    _add(components, "Visibility", DefaultVisibility="true")
    if own or changed or related:
        colouring = _add(components, "Coloring")
        for colour, names in ((COLOURS[items[0].status], own), (CHANGED, changed), (RELATED_COLOUR, related)):
            if names:
                _list(_add(colouring, "Color", Color=colour), names)
    camera = _add(info, "PerspectiveCamera")
    _add_vector(camera, "CameraViewPoint", view.eye / 1000)
    _add_vector(camera, "CameraDirection", view.direction)
    _add_vector(camera, "CameraUpVector", view.up)
    _add(camera, "FieldOfView", f"{FIELD_OF_VIEW:g}")
    return info


def _valid(global_ids: Iterable[str], taken: Iterable[str] = ()) -> list[str]:
    """One malformed id would make a strict reader refuse the whole file."""
    others = set(taken)
    return [name for name in dict.fromkeys(global_ids) if is_global_id(name) and name not in others]


def _list(parent: etree._Element, global_ids: Iterable[str]) -> None:
    for global_id in global_ids:
        _add(parent, "Component", IfcGuid=global_id)


def _add_vector(parent: etree._Element, tag: str, vector: Floats) -> None:
    node = _add(parent, tag)
    for axis, value in zip("XYZ", vector.tolist(), strict=True):
        etree.SubElement(node, axis).text = f"{round(value, 6) + 0.0:.6f}"


def _add(parent: etree._Element, tag: str, text: str = "", **attributes: str) -> etree._Element:
    node = etree.SubElement(parent, tag, attributes)
    if text:
        node.text = printable(text)
    return node


def _xml(root: etree._Element) -> bytes:
    return bytes(etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True))


def _store(archive: zipfile.ZipFile, name: str, data: bytes) -> None:
    entry = zipfile.ZipInfo(name)
    # Left alone, this names the operating system that wrote the file.
    entry.create_system = 0
    entry.external_attr = _FOLDER if name.endswith("/") else 0
    archive.writestr(entry, data, zipfile.ZIP_STORED if name.endswith((".png", "/")) else zipfile.ZIP_DEFLATED)

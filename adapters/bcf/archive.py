"""The zip and its XML files, in the order that buildingSMART's schemas prescribe."""

import hashlib
import io
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from html import escape
from pathlib import Path
from uuid import uuid5

from bim_gusset.common.arrays import Floats
from bim_gusset.common.spare_cores import SpareCores
from bim_gusset.common.text_safety import printable
from bim_gusset.formats import Finish
from bim_gusset.model import Model
from bim_gusset.results import Item, Results, SourceFile

from ..global_ids import is_global_id
from ..presenting import CHANGED, COLOURS, export_time
from .shots import FIELD_OF_VIEW, RELATED_COLOUR
from .topics import Topic, closed_topics, topics_of
from .views import View, views_of

_AUTHOR = "bim-gusset"
_LONGEST_TITLE = 120
_FOLDER = 0x10
_VIEWPOINT, _SNAPSHOT = "viewpoint.bcfv", "snapshot.png"
_PRIORITIES = {"fail": "High", "out_of_range": "Normal", "not_checked": "Normal", "no_forces": "Low"}


def begin_archive(model: Model, results: Results, cores: SpareCores) -> Finish:
    """The same input gives the same bytes."""
    topics = list(topics_of(results))
    views = views_of(model, [topic.items[0] for topic in topics if _has_view(topic)], cores)
    return partial(_write_archive, topics, views, model.source)


def _has_view(topic: Topic) -> bool:
    return bool(topic.items and topic.items[0].location_mm)


def _write_archive(topics: Sequence[Topic], views: Iterator[View], source: SourceFile, target: Path) -> None:
    date = _date(source)
    with _archive(target) as archive:
        for index, topic in enumerate(topics, 1):
            markup, files = _markup(topic, index, source.name, date), {}
            if _has_view(topic):
                view = next(views)
                viewpoint = _viewpoint(topic.items, view)
                # A tracker never replaces a viewpoint that it knows, so other content needs another GUID.
                guid = uuid5(topic.guid, hashlib.sha256(viewpoint.encode() + view.png).hexdigest())
                names = _texts(("Viewpoint", _VIEWPOINT), ("Snapshot", _SNAPSHOT))
                markup += _element("Viewpoints", names, f' Guid="{guid}"')
                files = {_VIEWPOINT: _xml("VisualizationInfo", viewpoint, f' Guid="{guid}"'), _SNAPSHOT: view.png}
            _store_topic(archive, topic, files | {"markup.bcf": _xml("Markup", markup)})


def write_closings(target: Path, old: Results, new: Results) -> None:
    """The earlier topics that are done with, closed with a comment."""
    source, date = old.model or SourceFile(name=""), _date(new.model)
    with _archive(target) as archive:
        for index, (topic, why) in enumerate(closed_topics(old, new), 1):
            said = _texts(("Date", date), ("Author", _AUTHOR), ("Comment", why))
            guid = uuid5(topic.guid, f"{date} {why}")
            comment = _element("Comment", said, f' Guid="{guid}"')
            markup = _markup(topic, index, source.name, _date(source), closed=date)
            _store_topic(archive, topic, {"markup.bcf": _xml("Markup", markup + comment)})


@contextmanager
def _archive(target: Path) -> Iterator[zipfile.ZipFile]:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        _store(archive, "bcf.version", _xml("Version", _texts(("DetailedVersion", "2.1")), ' VersionId="2.1"'))
        yield archive
    target.write_bytes(content.getvalue())


def _store_topic(archive: zipfile.ZipFile, topic: Topic, files: Mapping[str, bytes]) -> None:
    """The implementation guide asks for an entry for the folder itself."""
    folder = f"{topic.guid}/"
    for name, data in {"": b"", **files}.items():
        _store(archive, folder + name, data)


def _date(source: SourceFile | None) -> str:
    return export_time(source).strftime("%Y-%m-%dT%H:%M:%SZ")


def _markup(topic: Topic, index: int, file_name: str, date: str, closed: str = "") -> str:
    """`closed` is the date on which it was."""
    file = _element("File", _texts(("Filename", file_name), ("Date", date)), ' isExternal="true"')
    title = " ".join(topic.title.split())
    fields = _texts(
        ("Title", title if len(title) <= _LONGEST_TITLE else f"{title[: _LONGEST_TITLE - 1]}…"),
        ("Priority", _PRIORITIES[topic.status]),
        ("Index", str(index)),
        *(("Labels", label) for label in topic.labels),
        ("CreationDate", date),
        ("CreationAuthor", _AUTHOR),
        *((("ModifiedDate", closed), ("ModifiedAuthor", _AUTHOR)) if closed else ()),
        ("Description", topic.description),
    )
    kind, status = "Error" if topic.status == "fail" else "Warning", "Closed" if closed else "Open"
    attributes = f' Guid="{topic.guid}" TopicType="{kind}" TopicStatus="{status}"'
    return _element("Header", file) + _element("Topic", fields, attributes)


def _viewpoint(items: Sequence[Item], view: View) -> str:
    own = _valid(name for item in items for name in item.global_ids)
    changed = _valid((name for item in items for fix in item.fixes[:1] for name in fix.part_ids), own)
    related = _valid((name for item in items for name in item.related_ids), own + changed)
    colours = "".join(
        _element("Color", _listed(names), f' Color="{colour}"')
        for colour, names in ((COLOURS[items[0].status], own), (CHANGED, changed), (RELATED_COLOUR, related))
        if names
    )
    components = (
        '<ViewSetupHints SpacesVisible="false" SpaceBoundariesVisible="false" OpeningsVisible="false"/>\n',
        _element("Selection", _listed(own)) if own else "",
        '<Visibility DefaultVisibility="true"/>\n',
        _element("Coloring", colours) if colours else "",
    )
    camera = (
        _vector("CameraViewPoint", view.eye / 1000),
        _vector("CameraDirection", view.direction),
        _vector("CameraUpVector", view.up),
        f"<FieldOfView>{FIELD_OF_VIEW:g}</FieldOfView>\n",
    )
    return _element("Components", "".join(components)) + _element("PerspectiveCamera", "".join(camera))


def _valid(global_ids: Iterable[str], taken: Iterable[str] = ()) -> list[str]:
    """One malformed id would make a strict reader refuse the whole file. A valid one needs no escapes."""
    others = set(taken)
    return [name for name in dict.fromkeys(global_ids) if is_global_id(name) and name not in others]


def _listed(global_ids: Iterable[str]) -> str:
    return "".join([f'<Component IfcGuid="{global_id}"/>\n' for global_id in global_ids])


def _vector(tag: str, vector: Floats) -> str:
    x, y, z = vector.tolist()
    return f"<{tag}><X>{x:z.6f}</X><Y>{y:z.6f}</Y><Z>{z:z.6f}</Z></{tag}>\n"


def _texts(*fields: tuple[str, str]) -> str:
    """An element for each tag and text. All that may be the user's goes through here."""
    return "".join([f"<{tag}>{escape(printable(text), quote=False)}</{tag}>\n" for tag, text in fields])


def _element(tag: str, markup: str, attributes: str = "") -> str:
    return f"<{tag}{attributes}>\n{markup}</{tag}>\n"


def _xml(tag: str, markup: str, attributes: str = "") -> bytes:
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{_element(tag, markup, attributes)}'.encode()


def _store(archive: zipfile.ZipFile, name: str, data: bytes) -> None:
    entry = zipfile.ZipInfo(name)
    # Left alone, this names the operating system that wrote the file.
    entry.create_system = 0
    entry.external_attr = _FOLDER if name.endswith("/") else 0
    archive.writestr(entry, data, zipfile.ZIP_STORED if name.endswith((".png", "/")) else zipfile.ZIP_DEFLATED)

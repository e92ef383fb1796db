"""One topic from the files of its folder, in any version from 1.0 to 3.0."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

from reports.bcf.markup_tree import Node, UnreadableError, guid_of
from reports.bcf.topics import (
    UNKNOWN_TIME,
    Attachment,
    Comment,
    DocumentReference,
    HeaderFile,
    Snippet,
    Topic,
    Viewpoint,
)
from reports.bcf.viewpoint_files import read_viewpoint

MARKUP = "markup.bcf"

_Identified = TypeVar("_Identified", Comment, Viewpoint)


def read_topic(folder: str, files: Sequence[Attachment]) -> Topic:
    unused = {file.name.lower(): file for file in files}
    root = Node.parse(unused.pop(MARKUP).data)
    node = root["Topic"]
    if not node:
        raise UnreadableError("it holds no topic")
    guid = guid_of(node.attribute("Guid") or folder)
    comment_nodes = [*root.all("Comment", "Comments"), *node.all("Comment", "Comments")]
    comments = _distinct(_comment(each, guid) for each in comment_nodes)
    first = min(comments, key=lambda comment: comment.date, default=None)
    viewpoints = _viewpoints(root, guid, unused)
    return Topic(
        guid=guid,
        title=node["Title"].prose,
        created=node["CreationDate"].time or (first.date if first else UNKNOWN_TIME),
        author=node["CreationAuthor"].text or (first.author if first else ""),
        type=node.attribute("TopicType"),
        status=node.attribute("TopicStatus") or _status_in_comments(comment_nodes),
        priority=node["Priority"].text,
        description=node["Description"].prose,
        labels=_texts([*node.all("Labels"), *node.all("Label", "Labels")]),
        assigned_to=node["AssignedTo"].text,
        due=node["DueDate"].time,
        stage=node["Stage"].text,
        modified=node["ModifiedDate"].time,
        modified_author=node["ModifiedAuthor"].text,
        index=node["Index"].integer,
        server_id=node.attribute("ServerAssignedId"),
        links=_texts(node.all("ReferenceLink", "ReferenceLinks")),
        related=tuple(
            guid_of(each.attribute("Guid")) for each in _listed(node, "RelatedTopic") if each.attribute("Guid")
        ),
        documents=_documents(node, guid),
        snippet=_snippet(node["BimSnippet"]),
        files=tuple(_header_file(each) for each in root["Header"].all("File", "Files")),
        comments=comments,
        viewpoints=viewpoints,
        attachments=tuple(unused.values()),
    )


def _listed(node: Node, name: str) -> list[Node]:
    """The plural name is each item's in 2.0, and their wrapper's in 3.0."""
    return [*node.all(name, f"{name}s"), *node.all(f"{name}s")]


def _texts(nodes: Iterable[Node]) -> tuple[str, ...]:
    return tuple(each.text for each in nodes if each.text)


def _comment(node: Node, topic: str) -> Comment:
    text, viewpoint = node["Comment"].prose, node["Viewpoint"].attribute("Guid")
    return Comment(
        guid=guid_of(node.attribute("Guid"), topic, node["Date"].text, text),
        date=node["Date"].time or UNKNOWN_TIME,
        author=node["Author"].text,
        text=text,
        viewpoint=viewpoint and guid_of(viewpoint),
        modified=node["ModifiedDate"].time,
        modified_author=node["ModifiedAuthor"].text,
    )


def _distinct(items: Iterable[_Identified]) -> tuple[_Identified, ...]:
    """Different comments or viewpoints under one GUID are all kept."""
    found: dict[str, _Identified] = {}
    for item in dict.fromkeys(items):
        guid = guid_of("", item.guid, str(len(found))) if item.guid in found else item.guid
        found[guid] = replace(item, guid=guid)
    return tuple(found.values())


def _status_in_comments(comments: Sequence[Node]) -> str:
    """Up to 2.0, the latest comment can carry the topic's status."""
    dated = sorted(comments, key=lambda each: each["Date"].time or UNKNOWN_TIME)
    return next(reversed(_texts(each["VerbalStatus"] for each in dated)), "")


def _viewpoints(root: Node, topic: str, unused: dict[str, Attachment]) -> tuple[Viewpoint, ...]:
    """Takes the files that it understands out of `unused`."""
    entries = [
        entry
        for wrapper in (*root.all("Viewpoints"), *root["Topic"].all("Viewpoints"))
        for entry in ([wrapper] if wrapper.attribute("Guid") else wrapper.all("ViewPoint"))
    ]
    listed = [(e.attribute("Guid"), e["Viewpoint"].text, e["Snapshot"].text, e["Index"].integer) for e in entries]
    if not listed and unused.keys() & {"viewpoint.bcfv", "snapshot.png"}:
        listed = [("", "viewpoint.bcfv", "snapshot.png", None)]
    files = {name: file.data for name, file in unused.items()}
    viewpoints = []
    for guid, view_name, snapshot_name, index in listed:
        try:
            view = Node.parse(files[view_name.lower()])
            unused.pop(view_name.lower(), None)
        except (KeyError, UnreadableError):
            view = Node(None)
        unused.pop(snapshot_name.lower(), None)
        known_as = guid_of(guid or view.attribute("Guid"), topic, view_name, snapshot_name)
        viewpoints.append(read_viewpoint(view, known_as, files.get(snapshot_name.lower(), b""), index))
    return _distinct(viewpoints)


def _documents(node: Node, topic: str) -> tuple[DocumentReference, ...]:
    found = []
    for each in _listed(node, "DocumentReference"):
        stored = each["DocumentGuid"].text
        location = f"../documents/{guid_of(stored)}" if stored else (each["Url"] or each["ReferencedDocument"]).text
        if location:
            guid = guid_of(each.attribute("Guid"), topic, location)
            external = not stored and each.flag("isExternal", bool(each["Url"]))
            found.append(DocumentReference(guid, location, external, each["Description"].text))
    return tuple(found)


def _snippet(node: Node) -> Snippet | None:
    if not node["Reference"].text:
        return None
    kind, external = node.attribute("SnippetType"), node.flag("isExternal", False)
    return Snippet(kind, node["Reference"].text, node["ReferenceSchema"].text, external)


def _header_file(node: Node) -> HeaderFile:
    return HeaderFile(
        name=node["Filename"].text,
        date=node["Date"].time,
        ifc_project=node.attribute("IfcProject"),
        spatial_element=node.attribute("IfcSpatialStructureElement"),
        reference=node["Reference"].text,
        external=node.flag("isExternal", True),
    )

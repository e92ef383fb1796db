"""The files of one topic's folder, in BCF 2.1 or 3.0."""

from collections.abc import Iterable, Mapping
from xml.etree.ElementTree import Element

from reports.bcf.file_names import kept_apart
from reports.bcf.markup_tree import document, group, ifc_guid, leaf, tag
from reports.bcf.read_markup import MARKUP, read_topic
from reports.bcf.topics import Attachment, Comment, DocumentReference, HeaderFile, Snippet, Topic
from reports.bcf.viewpoint_files import viewpoint_file
from structural_model.settings.review import BcfVersion

UNKNOWN = "Unknown"  # where a schema demands a value that the topic came without


def topic_files(topic: Topic, version: BcfVersion, stored: Mapping[str, str]) -> dict[str, bytes]:
    """The files by name. `stored` gives the GUID of the 3.0 document that each internal reference leads to."""
    original = topic.original
    if original and original.version == version and read_topic(topic.guid, original.files) == topic:
        return {file.name: file.data for file in original.files}

    new = version is BcfVersion.V3_0
    files = []
    entries = []
    for number, view in enumerate(topic.viewpoints):
        suffix = f"-{view.guid}" if number else ""  # 2.1 fixes the names of the first
        content = viewpoint_file(view, version)
        view_name = f"viewpoint{suffix}.bcfv" if content else ""
        picture = "jpg" if view.snapshot.startswith(b"\xff\xd8") else "png"
        snapshot_name = f"snapshot{suffix}.{picture}" if view.snapshot else ""
        files += [
            Attachment(name, data) for name, data in ((view_name, content), (snapshot_name, view.snapshot)) if data
        ]
        parts = (leaf("Viewpoint", view_name), leaf("Snapshot", snapshot_name), leaf("Index", view.index))
        entries.append(tag("ViewPoint" if new else "Viewpoints", *parts, Guid=view.guid))
    markup = Attachment(MARKUP, document(_markup(topic, entries, new, stored)))
    return {file.name: file.data for file in kept_apart((markup, *files, *topic.attachments))}


def _markup(topic: Topic, viewpoints: list[Element], new: bool, stored: Mapping[str, str]) -> Element:
    def listed(wrapper: str, items: Iterable[Element | None]) -> list[Element | None]:
        return [group(wrapper, items)] if new else list(items)

    discussion = [
        *listed("Comments", (_comment(comment, new) for comment in topic.comments)),
        *listed("Viewpoints", viewpoints),
    ]
    node = tag(
        "Topic",
        *listed("ReferenceLinks", (leaf("ReferenceLink", link) for link in topic.links)),
        _demanded("Title", topic.title),
        leaf("Priority", topic.priority),
        leaf("Index", topic.index),
        *listed("Labels", (leaf("Label" if new else "Labels", label) for label in topic.labels)),
        leaf("CreationDate", topic.created),
        _demanded("CreationAuthor", topic.author),
        leaf("ModifiedDate", topic.modified),
        leaf("ModifiedAuthor", topic.modified_author),
        leaf("DueDate", topic.due),
        leaf("AssignedTo", topic.assigned_to),
        leaf("Stage", topic.stage),
        leaf("Description", topic.description),
        _snippet(topic.snippet, new) if topic.snippet else None,
        *listed("DocumentReferences", (_document(each, new, stored) for each in topic.documents)),
        *listed("RelatedTopics", (tag("RelatedTopic", Guid=guid) for guid in topic.related)),
        *(discussion if new else ()),
        Guid=topic.guid,
        ServerAssignedId=topic.server_id.strip() if new else "",
        TopicType=topic.type.strip() or (UNKNOWN if new else ""),
        TopicStatus=topic.status.strip() or (UNKNOWN if new else ""),
    )
    header = group("Header", listed("Files", (_header_file(file, new) for file in topic.files)))
    return tag("Markup", header, node, *(() if new else discussion))


def _demanded(name: str, value: str) -> Element | None:
    element = leaf(name, value)
    return leaf(name, UNKNOWN) if element is None else element


def _external(flag: bool, new: bool) -> dict[str, bool]:
    return {"IsExternal" if new else "isExternal": flag}


def _comment(comment: Comment, new: bool) -> Element:
    text = leaf("Comment", comment.text)
    return tag(
        "Comment",
        leaf("Date", comment.date),
        _demanded("Author", comment.author),
        tag("Comment") if text is None and not new else text,
        tag("Viewpoint", Guid=comment.viewpoint) if comment.viewpoint else None,
        leaf("ModifiedDate", comment.modified),
        leaf("ModifiedAuthor", comment.modified_author),
        Guid=comment.guid,
    )


def _header_file(file: HeaderFile, new: bool) -> Element:
    return tag(
        "File",
        leaf("Filename", file.name),
        leaf("Date", file.date),
        leaf("Reference", file.reference),
        IfcProject=ifc_guid(file.ifc_project),
        IfcSpatialStructureElement=ifc_guid(file.spatial_element),
        **_external(file.external, new),
    )


def _snippet(snippet: Snippet, new: bool) -> Element:
    parts = (_demanded("Reference", snippet.reference), _demanded("ReferenceSchema", snippet.schema))
    return tag("BimSnippet", *parts, SnippetType=snippet.kind or UNKNOWN, **_external(snippet.external, new))


def _document(reference: DocumentReference, new: bool, stored: Mapping[str, str]) -> Element:
    description = leaf("Description", reference.description)
    if not new:
        place = leaf("ReferencedDocument", reference.location)
        return tag("DocumentReference", place, description, Guid=reference.guid, isExternal=reference.external)
    guid = stored.get(reference.location)
    place = leaf("DocumentGuid", guid) if guid else leaf("Url", reference.location)
    return tag("DocumentReference", place, description, Guid=reference.guid)

"""Writes a BCF archive in version 2.1 or 3.0. The same topics give the same bytes."""

import posixpath
from collections.abc import Iterator
from dataclasses import astuple

from reports.bcf.file_names import kept_apart
from reports.bcf.markup_tree import document, group, guid_of, leaf, tag
from reports.bcf.read import EXTENSION_NAMES
from reports.bcf.topics import Archive, Attachment, Extensions, Topic, derived_guid
from reports.bcf.write_markup import UNKNOWN, topic_files
from reports.zipping import zipped
from structural_model.settings.review import BcfVersion


def archive_bytes(archive: Archive, version: BcfVersion = BcfVersion.V2_1) -> bytes:
    version = BcfVersion(version)
    loose = {file.name: file for file in archive.attachments}
    folders: dict[str, bytes] = {}
    for topic in archive.topics:
        stored = dict(_documents(topic, loose)) if version is BcfVersion.V3_0 else {}
        loose |= {file.name: file for file in stored.values()}
        guids = {location: posixpath.basename(file.name) for location, file in stored.items()}
        folders[f"{topic.guid}/"] = b""
        folders |= {f"{topic.guid}/{name}": data for name, data in topic_files(topic, version, guids).items()}

    files = _description(archive, version)
    if documents := [file for file in loose.values() if file.title]:
        entries = (
            tag("Document", leaf("Filename", file.title), Guid=guid_of(posixpath.basename(file.name)))
            for file in documents
        )
        files |= {"documents.xml": document(tag("DocumentInfo", group("Documents", entries))), "documents/": b""}
    listed = (Attachment(name, data) for name, data in (files | folders).items())
    return zipped({file.name: file.data for file in kept_apart((*listed, *loose.values()))})


def _documents(topic: Topic, loose: dict[str, Attachment]) -> Iterator[tuple[str, Attachment]]:
    """The 3.0 document for each reference to a file in the archive."""
    known = loose | {f"{topic.guid}/{file.name}": file for file in topic.attachments}
    for reference in topic.documents:
        path = posixpath.normpath(f"{topic.guid}/{reference.location}")
        if not reference.external and (file := known.get(path)):
            copy = Attachment(f"documents/{derived_guid(path)}", file.data, posixpath.basename(path))
            yield reference.location, file if file.title else copy


def _description(archive: Archive, version: BcfVersion) -> dict[str, bytes]:
    """The version, the project and the values that it allows."""
    project_id = archive.project_id.strip() or derived_guid(archive.project_name)
    project = tag("Project", leaf("Name", archive.project_name), ProjectId=project_id)
    allowed = archive.allowed_values()
    if version is BcfVersion.V3_0:
        stand_ins = Extensions(
            types=tuple(UNKNOWN for topic in archive.topics if not topic.type),
            statuses=tuple(UNKNOWN for topic in archive.topics if not topic.status),
        )
        lists = (
            group(wrapper, (leaf(item, value) for value in values))
            for (wrapper, item, _), values in zip(EXTENSION_NAMES, astuple(allowed.joined(stand_ins)), strict=True)
        )
        return {
            "bcf.version": document(tag("Version", VersionId=version)),
            "project.bcfp": document(tag("ProjectInfo", project)),
            "extensions.xml": document(tag("Extensions", *lists)),
        }
    types = (
        tag("simpleType", tag("restriction", *(tag("enumeration", value=v) for v in values), base=name), name=name)
        for (_, _, name), values in zip(EXTENSION_NAMES, astuple(allowed), strict=True)
        if values
    )
    schema = tag("xs:schema", tag("redefine", *types, schemaLocation="markup.xsd"))
    for element in list(schema.iter())[1:]:
        element.tag = f"xs:{element.tag}"
    schema.set("xmlns:xs", "http://www.w3.org/2001/XMLSchema")
    return {
        "bcf.version": document(tag("Version", leaf("DetailedVersion", version), VersionId=version)),
        "project.bcfp": document(tag("ProjectExtension", project, leaf("ExtensionSchema", "extensions.xsd"))),
        "extensions.xsd": document(schema),
    }

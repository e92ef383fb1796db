"""Reads a BCF archive of any version. Nothing is unpacked to disk, and what cannot be read is never dropped."""

import io
import zipfile
import zlib
from dataclasses import replace
from pathlib import Path

from reports.bcf.file_names import kept_apart
from reports.bcf.markup_tree import Node, UnreadableError, guid_of
from reports.bcf.read_markup import MARKUP, read_topic
from reports.bcf.topics import Archive, Attachment, Extensions, Original, Topic
from structural_model.errors import InputError, reading

_MOST_FILES = 100_000
_MOST_BYTES = 1 << 30
_MOST_XML_BYTES = 16 << 20
_LONGEST_NAME = 4096
_XML_SUFFIXES = (".bcf", ".bcfv", ".bcfp", ".version", ".xsd", "extensions.xml", "documents.xml")
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError, OSError)
_DESKTOP_LITTER = {"__macosx", ".ds_store", "thumbs.db"}

# In the order of the fields of `Extensions`: the wrapper and the item in 3.0, and the schema type in 2.1.
EXTENSION_NAMES = (
    ("TopicTypes", "TopicType", "TopicType"),
    ("TopicStatuses", "TopicStatus", "TopicStatus"),
    ("Priorities", "Priority", "Priority"),
    ("TopicLabels", "TopicLabel", "TopicLabel"),
    ("Users", "User", "UserIdType"),
    ("SnippetTypes", "SnippetType", "SnippetType"),
    ("Stages", "Stage", "Stage"),
)


def read_archive(path: Path) -> Archive:
    with reading(path):
        data = path.read_bytes()
    return parse_archive(data, str(path))


def parse_archive(data: bytes, name: str = "issues.bcf") -> Archive:
    """`name` is what an `InputError` calls the archive."""
    files = _from_root(_unpack(data, name))
    folders = {path.rpartition("/")[0]: list[Attachment]() for path in files if _base(path) == MARKUP}
    loose: dict[str, Attachment] = {}
    for path, content in files.items():
        folder, _, rest = path.partition("/")
        if rest and folder in folders:
            folders[folder].append(Attachment(rest, content))
        else:
            loose[path.lower()] = Attachment(path, content)
    if not folders and "bcf.version" not in loose:
        raise InputError(name, "is not a BCF archive: it holds neither bcf.version nor a topic")
    if not all(folders.values()):
        raise InputError(name, "is not a BCF archive: each markup.bcf must lie in a folder of its own, at the top")

    version = _take(loose, "bcf.version").attribute("VersionId")
    project = _take(loose, "project.bcfp")["Project"]
    extensions = _extensions(_take(loose, "extensions.xml"), _take(loose, "extensions.xsd"))
    listed = _take(loose, "documents.xml").all("Document", "Documents")
    documents = {f"documents/{each.attribute('Guid').lower()}": each for each in listed}
    return Archive(
        topics=_topics(folders, version, name),
        project_id=project.attribute("ProjectId"),
        project_name=project["Name"].text,
        extensions=extensions,
        attachments=tuple(_document(file, documents[key]) if key in documents else file for key, file in loose.items()),
    )


def _document(file: Attachment, entry: Node) -> Attachment:
    return Attachment(f"documents/{guid_of(entry.attribute('Guid'))}", file.data, entry["Filename"].text)


def _topics(folders: dict[str, list[Attachment]], version: str, name: str) -> tuple[Topic, ...]:
    topics: dict[str, Topic] = {}
    for folder, files in folders.items():
        try:
            topic = read_topic(folder, files)
        except UnreadableError as error:
            raise InputError(name, f"{folder}/{MARKUP} cannot be read: {error}") from error
        if topic.guid in topics:
            raise InputError(name, f"holds the topic {topic.guid} twice, the second time in {folder}")
        topics[topic.guid] = replace(topic, original=Original(version, tuple(files)))
    return tuple(topics.values())


def _unpack(data: bytes, name: str) -> list[Attachment]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            entries = archive.infolist()
            _refuse_unsafe(entries, name)
            files = []
            for entry in entries:
                with archive.open(entry) as stream:  # even one that is not wanted: opening finds a damaged name
                    if path := _path_of(entry, name):
                        files.append(Attachment(path, stream.read(entry.file_size + 1)))
            return files
    except _ZIP_ERRORS as error:
        raise InputError(name, f"is not a BCF archive, or is damaged ({error})") from error


def _refuse_unsafe(entries: list[zipfile.ZipInfo], name: str) -> None:
    if len(entries) > _MOST_FILES or sum(entry.file_size for entry in entries) > _MOST_BYTES:
        raise InputError(name, f"unpacks to more than {_MOST_FILES} files or {_MOST_BYTES >> 20} MB")
    for entry in entries:
        if entry.flag_bits & 1:
            raise InputError(name, "is protected by a password")
        if len(entry.filename) > _LONGEST_NAME:
            raise InputError(name, f"holds a file whose name is longer than {_LONGEST_NAME} characters")
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError(name, f"{entry.filename} is compressed by a method other than deflate: zip it again")
        if entry.filename.lower().endswith(_XML_SUFFIXES) and entry.file_size > _MOST_XML_BYTES:
            raise InputError(name, f"{entry.filename} unpacks to more than {_MOST_XML_BYTES >> 20} MB")


def _path_of(entry: zipfile.ZipInfo, name: str) -> str:
    """The entry's path with forward slashes; nothing for a folder, or for what a desktop leaves in one."""
    path = entry.filename.replace("\\", "/")
    parts = [part for part in path.split("/") if part not in ("", ".")]
    if ".." in parts or (parts and parts[0].endswith(":")):
        raise InputError(name, f"holds a path that leads out of the archive: {entry.filename}")
    is_litter = any(part.lower() in _DESKTOP_LITTER for part in parts)
    return "" if path.endswith("/") or is_litter else "/".join(parts)


def _base(path: str) -> str:
    return path.rpartition("/")[2].lower()


def _from_root(files: list[Attachment]) -> dict[str, bytes]:
    """Strips the folder that surrounds an archive which was unpacked and zipped again."""
    roots = [file.name.split("/")[:-1] for file in files if _base(file.name) == "bcf.version"]
    roots += [file.name.split("/")[:-2] for file in files if _base(file.name) == MARKUP]
    prefix = "".join(f"{part}/" for part in min(roots, key=len, default=[]))
    # A tool that adds to an archive leaves the earlier file of the same name in it.
    latest_first = kept_apart(replace(file, name=file.name.removeprefix(prefix)) for file in reversed(files))
    return {file.name: file.data for file in reversed(latest_first)}


def _take(files: dict[str, Attachment], name: str) -> Node:
    """One of the files that describe the archive. They hold nobody's work, and are written anew."""
    try:
        return Node.parse(files.pop(name).data)
    except (KeyError, UnreadableError):
        return Node(None)


def _extensions(listing: Node, schema: Node) -> Extensions:
    types = {each.attribute("name"): each["restriction"] for each in schema.all("simpleType", "redefine")}
    return Extensions(
        *(
            tuple(each.text for each in listing.all(item, wrapper))
            or tuple(each.attribute("value") for each in types.get(schema_type, Node(None)).all("enumeration"))
            for wrapper, item, schema_type in EXTENSION_NAMES
        )
    )

"""Lenient reading and strict writing of the XML in a BCF archive."""

from __future__ import annotations

import math
import re
import uuid
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, datetime
from xml.etree import ElementTree

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from reports.bcf.topics import Vector, derived_guid
from reports.wording import printable

_DECLARATION = re.compile(r"^\s*<\?xml[^>]*\?>")
_ENCODING = re.compile(rb"^\s*<\?xml[^>]*encoding=[\"']([\w.-]+)")
_BARE_AMPERSAND = re.compile(r"&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[0-9a-fA-F]+);)")
_CONTROL_REFERENCE = re.compile(r"&#(?:x0*(?:[0-8bcef]|1[0-9a-f])|0*(?:[0-8]|1[124-9]|2\d|3[01]));", re.IGNORECASE)
_IFC_GUID = re.compile(r"[0-9A-Za-z_$]{22}")


class UnreadableError(Exception):
    """A file of the archive that cannot be understood."""


class Node:
    """An element whose names are matched without regard to case or namespace. An absent one is empty and false."""

    def __init__(self, element: ElementTree.Element | None) -> None:
        self._element = element
        self._children: dict[str, list[ElementTree.Element]] = {}
        for child in () if element is None else element:
            self._children.setdefault(_plain(child.tag), []).append(child)

    @staticmethod
    def parse(data: bytes) -> Node:
        text = printable(_DECLARATION.sub("", _decode(data)))
        try:
            try:
                return Node(fromstring(text))
            except ElementTree.ParseError:
                return Node(fromstring(_BARE_AMPERSAND.sub("&amp;", _CONTROL_REFERENCE.sub(" ", text))))
        except DefusedXmlException as error:
            raise UnreadableError("it declares XML entities, which BCF does not use") from error
        except ElementTree.ParseError as error:
            raise UnreadableError(f"it is not well-formed XML ({error})") from error

    def __bool__(self) -> bool:
        return self._element is not None

    def __getitem__(self, name: str) -> Node:
        found = self._children.get(name.lower())
        return Node(found[0] if found else None)

    def all(self, name: str, *wrappers: str) -> list[Node]:
        """The children of that name: directly below, as in 2.1, or inside a wrapper, as in 3.0."""
        direct = [Node(child) for child in self._children.get(name.lower(), ())]
        return direct + [child for wrapper in wrappers for parent in self.all(wrapper) for child in parent.all(name)]

    def attribute(self, name: str) -> str:
        items = () if self._element is None else self._element.items()
        return next((value.strip() for key, value in items if _plain(key) == name.lower()), "")

    def flag(self, name: str, default: bool) -> bool:
        value = self.attribute(name).lower()
        return value in ("true", "1") if value else default

    @property
    def text(self) -> str:
        return "" if self._element is None else (self._element.text or "").strip()

    @property
    def prose(self) -> str:
        """With the text in and after inner elements, which some tools leave in for bold type or a new line."""
        return "" if self._element is None else " ".join(self._element.itertext()).strip()

    @property
    def number(self) -> float | None:
        try:
            value = float(self.text.replace(",", "."))
        except ValueError:
            return None
        return value if math.isfinite(value) else None

    @property
    def integer(self) -> int | None:
        return None if self.number is None or abs(self.number) >= 2**31 else int(self.number)

    @property
    def vector(self) -> Vector:
        return self["X"].number or 0.0, self["Y"].number or 0.0, self["Z"].number or 0.0

    @property
    def time(self) -> datetime | None:
        return parse_time(self.text)


def parse_time(text: str) -> datetime | None:
    """An ISO 8601 time. One without a zone is UTC."""
    try:
        time = datetime.fromisoformat(text.strip())
        return time.astimezone(UTC) if time.tzinfo else time.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        return None


def guid_of(text: str, *context: str) -> str:
    """A well-formed GUID for whatever a tool wrote as one. `context` stands in where it wrote nothing."""
    try:
        return str(uuid.UUID(text))
    except ValueError:
        return derived_guid(text) if text else derived_guid(*context)


def _plain(name: str) -> str:
    return name.rpartition("}")[2].lower()


def _decode(data: bytes) -> str:
    if data[:2] in (b"\xff\xfe", b"\xfe\xff"):
        return data.decode("utf-16", errors="replace")
    if b"\0" in data[:2]:
        return data.decode("utf-16-be" if data[0] == 0 else "utf-16-le", errors="replace")
    # Tools declare UTF-16 over UTF-8 bytes more often than legacy text happens to be valid UTF-8.
    declared = _ENCODING.match(data)
    name = declared[1].decode().lower() if declared else "utf-8"
    for encoding in ["utf-8-sig"] if name.startswith("utf") else ["utf-8-sig", name]:
        with suppress(UnicodeError, LookupError):
            return data.decode(encoding)
    # What is valid UTF-8 stays so, and the stray bytes are taken for Windows-1252.
    text = data.decode("utf-8-sig", errors="surrogateescape")
    return re.sub("[\udc80-\udcff]", lambda stray: bytes([ord(stray[0]) & 0xFF]).decode("cp1252", "replace"), text)


def tag(name: str, /, *children: ElementTree.Element | None, **attributes: str | bool) -> ElementTree.Element:
    """An element, without its absent children and empty attributes."""
    element = ElementTree.Element(name)
    for key, value in attributes.items():
        if value != "":
            element.set(key, str(value).lower() if isinstance(value, bool) else printable(value))
    element.extend([child for child in children if child is not None])
    return element


def leaf(name: str, value: str | float | datetime | None) -> ElementTree.Element | None:
    """An element that holds one value; none if the value is blank."""
    if isinstance(value, datetime):
        value = value.astimezone(UTC).isoformat().replace("+00:00", "Z")
    text = "" if value is None else printable(str(value)).strip()
    if not text:
        return None
    element = ElementTree.Element(name)
    element.text = text
    return element


def group(name: str, children: Iterable[ElementTree.Element | None]) -> ElementTree.Element | None:
    """A wrapper; none if it would be empty."""
    element = tag(name, *children)
    return element if len(element) else None


def ifc_guid(text: str) -> str:
    """The text if the schemas accept it as a GlobalId, else nothing."""
    return text if _IFC_GUID.fullmatch(text) else ""


def document(root: ElementTree.Element) -> bytes:
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, encoding="unicode")}\n'.encode()

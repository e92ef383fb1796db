"""Multipart uploads, written to disk as they arrive."""

from collections.abc import Collection
from pathlib import Path
from typing import Any

from fastapi import Request
from python_multipart.exceptions import FormParserError
from python_multipart.multipart import MultipartParser, parse_options_header
from starlette.concurrency import run_in_threadpool

from workers.api.middleware import permit_body
from workers.errors import Invalid, TooLarge
from workers.records import Role
from workers.settings import MEGABYTE
from workers.sources.bundle import Bundle

_FRAMING = MEGABYTE  # boundaries and part headers


async def receive_files(request: Request, folder: Path, limit: int, roles: Collection[Role]) -> Bundle:
    """Each field is named after its file's role."""
    kind, options = parse_options_header(request.headers.get("Content-Type"))
    if kind != b"multipart/form-data" or not options.get(b"boundary"):
        raise Invalid(f"send the files as multipart/form-data, in the fields {_listed(roles)}")
    if int(request.headers.get("Content-Length", 0)) > limit + _FRAMING:
        raise TooLarge(limit)
    permit_body(request, limit + _FRAMING)
    parts = _Parts(Bundle(folder, limit), roles)
    try:
        parser = parts.parser(options[b"boundary"])
        async for chunk in request.stream():
            await run_in_threadpool(parser.write, chunk)
    except FormParserError as error:
        raise Invalid(f"the multipart body is malformed: {error}") from None
    if not parts.ended:
        raise Invalid("the upload was cut short")
    await run_in_threadpool(parts.bundle.place_linked)
    return parts.bundle


def documented_form(required: Role, *optional: Role) -> dict[str, Any]:
    """For the OpenAPI description, which cannot see a body that is read by hand."""
    file = {"type": "string", "format": "binary"}
    fields = {r.value: file if r is Role.PROJECT else {"type": "array", "items": file} for r in (required, *optional)}
    schema = {"type": "object", "required": [required.value], "properties": fields}
    return {"requestBody": {"required": True, "content": {"multipart/form-data": {"schema": schema}}}}


class _Parts:
    def __init__(self, bundle: Bundle, roles: Collection[Role]) -> None:
        self.bundle = bundle
        self.ended = False
        self._roles = roles
        self._header_name = self._header_value = self._disposition = b""
        self._unnamed: Role | None = None

    def parser(self, boundary: bytes) -> MultipartParser:
        return MultipartParser(
            boundary,
            {
                "on_header_field": self._add_to_header_name,
                "on_header_value": self._add_to_header_value,
                "on_header_end": self._end_header,
                "on_headers_finished": self._begin_file,
                "on_part_data": self._add_to_file,
                "on_end": self._end,
            },
        )

    def _add_to_header_name(self, data: bytes, start: int, end: int) -> None:
        self._header_name += data[start:end]

    def _add_to_header_value(self, data: bytes, start: int, end: int) -> None:
        self._header_value += data[start:end]

    def _end_header(self) -> None:
        if self._header_name.lower() == b"content-disposition":
            self._disposition = self._header_value
        self._header_name = self._header_value = b""

    def _begin_file(self) -> None:
        _, options = parse_options_header(self._disposition)
        field, name = _text(options.get(b"name", b"")), _text(options.get(b"filename", b""))
        if field not in self._roles:  # a misspelt `project` must not leave the run to default loads
            raise Invalid(f"unknown field {field!r}; the fields are {_listed(self._roles)}")
        # A form sends a part without a name or content for a file that was not chosen.
        self._disposition, self._unnamed = b"", None if name else Role(field)
        if name:
            self.bundle.begin(Role(field), name)

    def _add_to_file(self, data: bytes, start: int, end: int) -> None:
        if start == end:
            return
        if self._unnamed:
            self.bundle.begin(self._unnamed, "project.toml" if self._unnamed is Role.PROJECT else "model.ifc")
            self._unnamed = None
        self.bundle.write(data[start:end])

    def _end(self) -> None:
        self.ended = True


def _text(raw: bytes) -> str:
    try:
        return raw.decode()
    except UnicodeDecodeError:
        return raw.decode("cp1252", errors="replace")  # curl on Windows


def _listed(roles: Collection[Role]) -> str:
    return ", ".join(f"`{role}`" for role in roles)

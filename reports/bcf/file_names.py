"""Two files that come under one name are both kept."""

import hashlib
import posixpath
from collections.abc import Iterable
from dataclasses import replace

from reports.bcf.topics import Attachment


def kept_apart(files: Iterable[Attachment]) -> tuple[Attachment, ...]:
    """The first keeps the name, whatever its case. Another with other contents gets their digest added to it."""
    found: dict[str, Attachment] = {}
    for file in files:
        named = file
        while found.setdefault(named.name.lower(), named).data != file.data:
            stem, suffix = posixpath.splitext(named.name)
            named = replace(file, name=f"{stem}-{hashlib.sha256(file.data).hexdigest()[:8]}{suffix}", title="")
    return tuple(found.values())

"""Validation against buildingSMART's schemas."""

import io
import zipfile
from functools import cache

from lxml import etree

from tests.shared_files import shared

_SCHEMAS = {
    "bcf.version": "version",
    "project.bcfp": "project",
    "markup.bcf": "markup",
    ".bcfv": "visinfo",
    "extensions.xml": "extensions",
    "documents.xml": "documents",
}


@cache
def _schemas(version):
    return {path.stem: etree.XMLSchema(etree.parse(path)) for path in shared(f"bcf/schemas/{version}").glob("*.xsd")}


def assert_valid(data, version):
    schemas = _schemas(version)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        assert etree.fromstring(archive.read("bcf.version")).get("VersionId") == version
        for name in archive.namelist():
            for ending, schema in _SCHEMAS.items():
                if name.endswith(ending) and schema in schemas:
                    schemas[schema].assertValid(etree.fromstring(archive.read(name)))

"""Opening an IFC file, and saying what was lost in it."""

import re
from dataclasses import dataclass
from pathlib import Path

import ifcopenshell

from ifc_ingest.code_pages import in_unicode
from ifc_ingest.entities import MALFORMED, IfcFile, text
from ifc_ingest.mending import MendedFile, mended_file
from ifc_ingest.parser import parsed
from structural_model.errors import InputError
from structural_model.physical import ModelFile


@dataclass(frozen=True, eq=False)
class OpenFile:
    ifc: IfcFile
    step: str  # the mended text that `ifc` was parsed from
    record: ModelFile
    warnings: tuple[str, ...]


def open_file(path: Path) -> OpenFile:
    return opened(mended_file(path))


def opened(file: MendedFile) -> OpenFile:
    path, warnings = file.path, []
    ifc, log = _parse(path, file.step)
    if file.code_page:
        warnings.append(f"its names are not in Unicode and were read as {file.code_page}")
    if file.has_odd_quote:
        warnings.append("a quote in it is neither closed nor doubled, so what follows it may be misread")
    if (lost := file.entity_count - len(ifc.entity_names())) > 0:
        warnings.append(f"{lost} of its entities are malformed or not in {file.parsed_as}, and were not read")
    if dangling := log.count("not found"):
        warnings.append(f"{dangling} references lead to no entity, so parts of the model may be missing")
    return OpenFile(ifc, file.step, _record(file, ifc), tuple(f"{path.name}: {each}." for each in warnings))


def _parse(path: Path, step: str) -> tuple[IfcFile, str]:
    ifcopenshell.get_log()  # empties it
    try:
        ifc = parsed(step)
        sound = bool(ifc.good())
    except (ifcopenshell.Error, *MALFORMED):
        sound = False
    if not sound:
        raise InputError(path, "the file is damaged: its DATA section is not valid STEP")
    log = ifcopenshell.get_log()
    if "'ENDSEC' not found" in log:  # it was taken for an attribute, and so was all before it
        raise InputError(path, "the file is damaged: a bracket in it is not closed")
    if not ifc.by_type("IfcProject"):
        raise InputError(path, "the file holds no IfcProject, so its units are unknown")
    return ifc, log


def _record(file: MendedFile, ifc: IfcFile) -> ModelFile:
    project = ifc.by_type("IfcProject")[0]
    name, date = _name_and_date(file.header)
    return ModelFile(file.path, file.sha256, file.schema, text(project.GlobalId), text(project.Name), name, date)


def _name_and_date(header: bytes) -> tuple[str, str]:
    string = rb"\s*+(?:'((?:[^']|'')*+)'|\$)\s*+"
    match = re.search(rb"FILE_NAME\s*\(" + string + b"," + string, in_unicode(header)[0])
    return (_shown(match[1] or b""), _shown(match[2] or b"")) if match else ("", "")


def _shown(string: bytes) -> str:
    plain = string.decode("ascii", "ignore").replace("''", "'")
    return re.sub(
        r"\\\\|\\X2\\((?:[0-9A-F]{4})+)\\X0\\",
        lambda run: bytes.fromhex(run[1]).decode("utf-16-be", "replace") if run[1] else "\\",
        plain,
    )

"""Damage that other tools and people may do to a BCF archive: to its elements, its text, its files and its bytes."""

import copy
import io
import re
import warnings
import zipfile
from xml.etree import ElementTree

XML = (".bcf", ".bcfv", ".bcfp", ".version", ".xml", ".xsd")
GUID = "0a1b2c3d-0000-4000-8000-00000000abcd"
VALUES = (
    *("", " ", "\xa0", "\u2028", "\x85", "\x0b", "\t\r\n", "👍", "İß", "<b>", "&#0;", "]]>", "x" * 300),
    *("0", "-1", "1,5", "1e308", "-1e308", "1e-320", "nan", "inf", "9" * 5000, "180", "٣", "true", "1_0"),
    *("0001-01-01T00:00:00+14:00", "9999-12-31T23:59:59-14:00", "0001-01-01", "2024-02-30", "2031-W01-1T01:02:03.5Z"),
    *(GUID, GUID.upper(), f"{{{GUID}}}", "0" * 22, "#00FF00", "jpg", "2.1", "3.0"),
    *("markup.bcf", "snapshot.png", "viewpoint.bcfv", "../bcf.version", "../documents/x", "notes.txt", "/", "."),
    *("Closed", "Waived", "Open", "Waive: tested", "rcverify: ", "rcverify:1;", "rcverify:1;key=a;rev=99;"),
    "rcverify: Waived by A. Reason: b (waiver 1, inputs )",
)
MARK_VALUES = ("", "x", "-1", "1e308,1e308,1e308", "1,2", "9" * 30, "%FF", "%3B", ",,", "closed", "waived", "unchecked")
NAMES = (
    *("markup.bcf", "Markup.bcf", "snapshot.png", "Snapshot.PNG", "viewpoint.bcfv", "notes.txt", "a/b.txt", "é\\x"),
    *("bcf.version", "project.bcfp", "documents.xml", "extensions.xml", "documents/x", "documents", "x" * 65_520),
)


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return [(name, archive.read(name)) for name in archive.namelist() if not name.endswith("/")]


def zipped_as_given(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive, warnings.catch_warnings(action="ignore"):  # of a name used twice
        for name, data in files:
            archive.writestr(name[-65_535:], data)
    return buffer.getvalue()


def damaged(data, random):
    files = unzipped(data)
    for _ in range(random.choice((1, 2, 4, 12))):
        weights = [{"bcf": 8, "bcfv": 3}.get(name.rpartition(".")[2], 1) for name, _ in files]
        (at,) = random.choices(range(len(files)), weights)
        name, content = files[at]
        if name.endswith(XML) and random.random() < 0.85:
            damage = random.choices((_in_elements, _in_mark, _in_bytes, _in_encoding), (20, 4, 1, 1))[0]
            files[at] = name, damage(content, random)
        else:
            _in_files(files, at, random)
    data = zipped_as_given(files)
    return _in_bytes(data, random, start=data.find(b"PK\1\2")) if random.random() < 0.1 else data


def _in_elements(content, random):
    try:
        root = ElementTree.fromstring(content)
        parent, element = random.choice([(parent, child) for parent in root.iter() for child in parent])
    except (ElementTree.ParseError, LookupError, ValueError):
        return content
    other = random.choice(list(root.iter()))
    value = random.choice(VALUES) if random.random() < 0.8 else other.text or other.get("Guid", "")
    match random.randrange(9):
        case 0:
            parent.remove(element)
        case 1:
            parent.append(twin := copy.deepcopy(element))
            random.choice(list(twin.iter())).text = value
        case 2:
            other.append(copy.deepcopy(element))
        case 3:
            element.tag = random.choice((other.tag, element.tag.lower(), f"{element.tag}s"))
        case 4:
            element.text = (element.text or "") + value
        case 5:
            ElementTree.SubElement(element, "br").tail = "and more"
        case 6:
            holder = random.choice([each for each in root.iter() if each.attrib] or [root])
            holder.set(random.choice([*holder.attrib, "Guid"]), value)
        case _:
            element.text = value
    return ElementTree.tostring(root, encoding="unicode").encode()


def _in_mark(content, random):
    field = random.choice(("key", "kind", "at", "name", "state", "checks", "told", "inputs", "wrote", "rev"))
    value = f"{field}={random.choice(MARK_VALUES)};".encode()
    return re.sub(rb"(?<=;)" + (field.encode() + rb"=[^;]*;" if field != "state" else b"(?=rev=)"), value, content)


def _in_encoding(content, random):
    encoding = random.choice(("utf-16", "utf-16-be", "utf-32", "cp1252", "shift_jis", "utf-7", "unicode_escape"))
    declared = random.choice((encoding, "hex", "idna", "punycode", "undefined", "none")).encode()
    return content.replace(b"UTF-8", declared).decode(errors="replace").encode(encoding, errors="replace")


def _in_bytes(data, random, start=0):
    at = random.randint(start * random.randint(0, 1), len(data))
    patch = random.choice((b"\0", b"\xff" * 4, b"<", b"&", random.randbytes(2)))
    return data[:at] + random.choice((b"", patch + data[at:], *[patch + data[at + len(patch) :]] * 6))


def _in_files(files, at, random):
    name, content = files[at]
    folder = name.rpartition("/")[0]
    new_name = f"{random.choice((folder, folder, GUID, ''))}/{random.choice(NAMES)}".lstrip("/")
    match random.randrange(6):
        case 0 if len(files) > 1:
            del files[at]
        case 1:
            files[at] = new_name, content
        case 2:
            files.append((random.choice((name, name.upper(), new_name)), b"another " + random.randbytes(4)))
        case 3:
            moved = random.choice((GUID, folder.upper(), "documents", f"issues/{folder}"))
            files[:] = [(each.replace(f"{folder}/", f"{moved}/"), data) for each, data in files]
        case 4:  # a copy of the topic, under a GUID of its own
            files[:0] = [
                (each.replace(folder, GUID), data.replace(folder.encode(), GUID.encode()))
                for each, data in files
                if each.startswith(f"{folder}/")
            ]
        case _:
            random.shuffle(files)

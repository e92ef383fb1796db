"""A damaged archive is refused, or else goes through the merge, a run and the writer with all of people's work."""

from dataclasses import replace
from functools import cache
from random import Random
from xml.etree import ElementTree

import pytest

from reports.bcf.read import parse_archive
from reports.bcf.topics import (
    Archive,
    Attachment,
    Bitmap,
    Camera,
    ClippingPlane,
    Colouring,
    Component,
    DocumentReference,
    Snippet,
    Topic,
    Viewpoint,
    derived_guid,
)
from reports.bcf.write import archive_bytes
from reports.review.follow import advance
from reports.review.marks import letters, mark_of, marked
from reports.review.merge import merge
from reports.review.standing import with_review_state
from reports.review.vocabulary import is_ours, our_viewpoints
from reports.review.waivers import grants
from structural_model.errors import InputError
from tests.reports.bcf_damage import GUID, XML, damaged, unzipped, zipped_as_given
from tests.reports.bcf_schemas import assert_valid
from tests.reports.runs import NO_BARS, about, check, day, detail, night, remark, results
from tests.shared_files import shared

VERSIONS = ("2.1", "3.0")
RUNS = [
    results(detail("B2", 6.0, check(b2), export=export), detail("B3", 12.0, check(0.5, NO_BARS), export=export))
    for b2, export in ((1.3, "first"), (1.1, "first"), (0.8, "first"), (1.4, "renewed"))
]


@cache
def monday():
    return night(0, None, RUNS[0])


def reviewed(version):
    """Our own topics and another's, with all that a reviewer can add."""
    x, y, z, wall = (1, 0, 0), (0, 1, 0), (0, 0, 1), (Component("1" * 22, "CAD", "17"),)
    view = Viewpoint(
        derived_guid("view"),
        Camera(x, y, z),
        b"their picture",
        wall,
        exceptions=wall,
        colouring=(Colouring("FF0000", wall),),
        lines=((x, y),),
        clipping_planes=(ClippingPlane(x, y),),
        bitmaps=(Bitmap("notes.txt", "png", x, y, z, 1.0),),
    )
    theirs = Topic(guid=derived_guid("door"), title="Door", created=day(0), author="Bo", description="It jams.")
    topics = [
        replace(
            topic,
            assigned_to="Bo",
            due=day(7),
            comments=(*topic.comments, replace(remark("See the picture"), viewpoint=view.guid), remark("Agreed")),
            viewpoints=(*topic.viewpoints, view),
            attachments=(Attachment("notes.txt", b"their notes"),),
            documents=(DocumentReference(derived_guid("notes"), "notes.txt", False),),
            snippet=Snippet("JSON", "notes.txt", "https://example.org", False),
            related=(theirs.guid,),
        )
        for topic in (*monday().topics, theirs)
    ]
    return archive_bytes(replace(monday(), topics=tuple(topics)), version)


def work_in_files(data):
    """The comments' words, and the files that are not XML, as found without our reader."""
    files = unzipped(data)
    found = {content for name, content in files if not name.lower().endswith(XML)}
    for name, content in {name.lower().replace("\\", "/"): content for name, content in files}.items():
        if name.endswith("/markup.bcf"):
            try:
                root = ElementTree.fromstring(content)
            except (ElementTree.ParseError, LookupError, ValueError):
                continue
            comments = (*root.findall("Comment"), *root.findall("Topic[1]/Comments/Comment"))
            found |= {letters("".join(text.itertext())) for each in comments for text in each.findall("Comment")[:1]}
    return found - {"", b""}


def work_in(archive, *, ours=True):
    found = {file.data for file in archive.attachments}
    for topic in archive.topics:
        replaceable = set() if ours else our_viewpoints(topic).union(*map(our_viewpoints, monday().topics))
        found |= {letters(each.text) for each in topic.comments if ours or not is_ours(each)}
        found |= {view.snapshot for view in topic.viewpoints if view.guid not in replaceable}
        found |= {file.data for file in topic.attachments}
    return found - {"", b""}


def in_our_words(archive):
    """Without the XML that is only passed on as it came, and so is as valid as it was."""

    def foreign(files):
        return tuple(file for file in files if not file.name.endswith(XML))

    topics = (replace(topic, original=None, attachments=foreign(topic.attachments)) for topic in archive.topics)
    return replace(archive, topics=tuple(topics), attachments=foreign(archive.attachments))


def carry_through(data, random):
    """Whether the archive was accepted."""
    try:
        returned = parse_archive(data)
    except InputError:
        return False
    assert work_in_files(data) <= work_in(returned)
    record, version = random.choice(RUNS), random.choice(VERSIONS)
    current = random.choice((None, Archive(), monday(), night(1, monday(), random.choice(RUNS))))
    before = returned if current is None else merge(current, returned, day(2))
    after = advance(before, record, (), lambda _: Viewpoint("", snapshot=b"new"), day(3))
    with_review_state(record, after)
    again = parse_archive(written := archive_bytes(after, version))
    assert work_in(returned, ours=False) <= work_in(again) | {content for _, content in unzipped(written)}
    assert [(topic.guid, mark_of(topic)) for topic in again.topics] == [(t.guid, mark_of(t)) for t in after.topics]
    assert_valid(archive_bytes(in_our_words(after), version), version)
    return True


@pytest.mark.parametrize("source", [*VERSIONS, "v21-maximum.bcf", "v30-internal-document.bcf"])
def test_a_damaged_archive_is_refused_or_loses_nothing(source):
    sound = reviewed(source) if source in VERSIONS else shared(f"bcf/samples/{source}").read_bytes()
    randoms = map(Random, range(40 if source in VERSIONS else 15))
    accepted = [carry_through(damaged(sound, random), random) for random in randoms]
    assert sum(accepted) > len(accepted) / 2


def folder(inside="", after="", *files):
    markup = f'<Markup><Topic Guid="{GUID}"><Title>Door</Title>{inside}</Topic>{after}</Markup>'
    return parse_archive(zipped_as_given([("a/markup.bcf", markup), *files]))


def b2(*comments, **fields):
    topic = about(monday(), "B2")
    return replace(topic, **{"comments": (*topic.comments, *comments)} | fields)


def after_a_run(record, *topics):
    return night(1, Archive(topics), record)


def test_text_after_a_line_break_element_is_read():
    (topic,) = folder("<Description>A<br/>B</Description>", "<Comment><Comment><b>C</b>D</Comment></Comment>").topics
    assert (topic.description, topic.comments[0].text) == ("A B", "C D")


@pytest.mark.parametrize("version", VERSIONS)
def test_files_and_viewpoints_that_share_a_name_are_all_kept(version):
    views = "".join(f'<Viewpoints Guid="{GUID}"><Snapshot>{name}.png</Snapshot></Viewpoints>' for name in "bcd")
    names = ("a/b.png", "a/c.png", "a/d.png", "a/snapshot.png", "a/x.txt", "a/X.txt", "y.txt", "y.txt", f"{GUID}/x.txt")
    archive = folder("", views, *((name, bytes([number])) for number, name in enumerate(names)))
    assert work_in(parse_archive(archive_bytes(archive, version))) == {bytes([number]) for number in range(len(names))}


def test_a_changed_attachment_comes_back_beside_the_earlier_one_once():
    first, second = (folder("", "", ("a/notes.txt", text)) for text in (b"first", b"second"))
    merged = merge(merge(first, second, day(1)), second, day(2))
    assert [file.data for file in merged.topics[0].attachments] == [b"first", b"second"]


def test_a_topic_whose_name_is_damaged_in_the_zips_directory_is_not_passed_over():
    before, _, after = reviewed("2.1").rpartition(b"markup.bcf")
    with pytest.raises(InputError, match="damaged"):
        parse_archive(before + b"\0arkup.bcf" + after)


def test_a_name_too_long_to_be_written_again_is_refused():
    with pytest.raises(InputError, match="name is longer"):
        folder("", "", ("a/" + "x" * 65_520, b""))


def test_a_blank_bitmap_and_a_document_without_a_proper_guid_are_written_valid():
    archive = folder(
        "<DocumentReference><DocumentGuid>Plan</DocumentGuid></DocumentReference>",
        "",
        ("a/viewpoint.bcfv", "<VisualizationInfo><Bitmap><Reference/></Bitmap></VisualizationInfo>"),
        ("documents.xml", '<D><Document Guid="Plan"><Filename>plan.pdf</Filename></Document></D>'),
        ("documents/Plan", b"%PDF"),
    )
    assert_valid(data := archive_bytes(archive, "3.0"), "3.0")
    again = parse_archive(data)
    assert again.topics[0].documents[0].location == f"../{again.attachments[0].name}"


def test_what_is_typed_right_after_the_mark_is_kept():
    topic = about(after_a_run(RUNS[1], b2(description=b2().description + "Reinforce it")), "B2")
    assert "utilisation 1.10" in topic.description and "\nReinforce it\n" in topic.description


def test_a_mark_with_a_place_beyond_all_numbers_is_found_by_its_id_only():
    topic = marked(b2(), mark_of(b2()), at=(1e308,) * 3)
    assert [each.status for each in after_a_run(RUNS[3], topic).topics if "B2" in each.title] == ["Closed", "Open"]


def test_a_megabyte_of_blanks_is_no_hang():
    blanks = " " * 1_000_000
    topic = b2(remark(f"rcverify: Waived by{blanks}A. Reason:{blanks}b{blanks}c"), description=f"a{blanks}b")
    assert not grants(about(after_a_run(RUNS[1], topic), "B2"))


def test_a_quoted_waiver_is_none():
    quote = f"rcverify: Waived by Ada. Reason: tested (waiver 123456, inputs {RUNS[1].details[0].fingerprint})"
    archive = after_a_run(RUNS[1], b2(description=quote))
    assert quote in about(archive, "B2").comments[1].text
    assert not with_review_state(RUNS[1], night(2, archive, RUNS[1])).details[0].waivers


def test_a_reviewers_copy_does_not_speak_for_our_topic_wherever_it_lies_in_the_archive():
    archive = after_a_run(RUNS[0], b2(guid=GUID, status="Closed"), b2(remark("Waive: tested")))
    standing = with_review_state(RUNS[0], archive)
    assert ([waiver.reason for waiver in standing.details[0].waivers], standing.warnings) == (["tested"], ())


def test_what_a_reviewer_writes_into_our_comment_comes_back_once_as_theirs():
    (ours,) = b2().comments

    def texts(**edits):
        returned = Archive((b2(comments=(replace(ours, **edits),)),))
        merged = merge(merge(monday(), returned, day(2)), returned, day(3))
        return [comment.text for comment in about(merged, "B2").comments]

    assert texts(text="Use studs") == [ours.text, "Use studs"]
    assert texts(text=f"{ours.text} No!", modified=day(1)) == [ours.text, f"Edited to: {ours.text} No!"]
    assert texts(text=ours.text[:20]) == texts(text=f"<p>{ours.text}</p>") == [ours.text]

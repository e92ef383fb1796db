import io
import json
import math
from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from bcf.bcfxml import load
from PIL import Image

from reports.bcf.read import read_archive
from reports.bcf.write import archive_bytes
from reports.outputs import write_outputs
from reports.review.edit import add_comment
from reports.sketches.catalogue import SKETCHES
from structural_model.geometry import floats
from structural_model.settings.project import Project
from tests.reports.bcf_schemas import assert_valid
from tests.reports.runs import NO_BARS, check, contents, detail, remark, results, run_of, with_topic

RECORD = results(
    detail("=1+1", 6.0, check(1.2)),
    detail("<script>\x01", 12.0, check(0.5, NO_BARS)),
    detail("<r><t>&</r>", 18.0, check(0.5, NO_BARS)),
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("out")
    write_outputs(run_of(RECORD, origin=(2e6, -3e6, 4e5)), folder)
    return folder


@pytest.mark.parametrize("version", ["2.1", "3.0"])
def test_the_archive_is_valid_and_another_library_reads_it(tmp_path, version):
    write_outputs(run_of(RECORD, project=Project(review={"bcf_version": version})), tmp_path)
    assert_valid((tmp_path / "issues.bcf").read_bytes(), version)
    archive = load(tmp_path / "issues.bcf")
    topics = list(archive.topics.values())
    assert [each.topic.title for each in topics] == ["=1+1 fails: Punching", "Missing: reinforcement (2 details)"]
    (view,) = topics[0].viewpoints.values()
    assert view.get_selected_guids() == list(RECORD.details[0].elements)
    assert topics[0].comments[0].viewpoint.guid == view.guid
    assert Image.open(io.BytesIO(view.snapshot)).size == (640, 480)


def test_the_camera_frames_the_detail_in_world_metres(folder):
    (view,) = read_archive(folder / "issues.bcf").topics[0].viewpoints
    camera, centre = view.camera, floats(RECORD.details[0].location_m)
    for corner in ((-1, -1, 0.1), (1, -1, 0.1), (1, 1, 0.1), (-1, 1, 0.1), (0, 0, -1)):
        ray = centre + corner - camera.position
        half = (ray @ camera.direction) * math.tan(math.radians(camera.field_of_view / 2))
        assert abs(ray @ camera.up) < half and abs(ray @ np.cross(camera.up, camera.direction)) < half * 4 / 3
    assert math.dist(centre, camera.position) < 8
    assert all((centre - plane.location) @ plane.direction < 0 for plane in view.clipping_planes)


def test_the_snapshot_shows_the_bars(folder):
    (view,) = read_archive(folder / "issues.bcf").topics[0].viewpoints
    pixels = np.asarray(Image.open(io.BytesIO(view.snapshot)).convert("RGB"), dtype=int)[60:-40]
    assert (pixels[..., 1] - pixels[..., 0] > 50).sum() > 500


def test_names_stay_text_in_the_workbook(folder):
    book = openpyxl.load_workbook(folder / "results.xlsx")
    for sheet in ("Details", "Checks", "Test joint inputs"):
        names = [(cell.value, cell.data_type) for cell in book[sheet]["A"][1:]]
        assert names == [("=1+1", "s"), ("<script> ", "s"), ("<r><t>&</r> ", "s")]
    row = dict(zip(*list(book["Details"].values)[:2], strict=True))
    assert (row["Status"], row["Utilisation"], row["Resistance"]) == ("fail", 1.2, 500)


def test_the_same_input_gives_the_same_bytes(tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    for name, time in (("a", 1e9), ("b", 2e9)):
        monkeypatch.setattr("time.time", lambda time=time: time)
        write_outputs(run_of(RECORD), tmp_path / name)
    assert contents(tmp_path / "a") == contents(tmp_path / "b")
    assert read_archive(tmp_path / "a/issues.bcf").topics[0].created.isoformat() == "1970-01-02T00:00:00+00:00"


def test_a_reviewers_waiver_is_shown_everywhere(folder, tmp_path):
    archive = read_archive(folder / "issues.bcf")
    write_outputs(
        run_of(RECORD), tmp_path, with_topic(archive, add_comment(archive.topics[0], remark("Waive: Tested")))
    )
    first = json.loads((tmp_path / "results.json").read_bytes())["details"][0]
    assert (first["status"], first["waivers"][0]["reason"]) == ("fail", "Tested")
    assert "Waived by Ada: Tested" in (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "Waived by Ada: Tested" in list(openpyxl.load_workbook(tmp_path / "results.xlsx")["Details"].values)[1]


def test_reviewers_work_is_not_overwritten_when_previous_was_forgotten(folder, tmp_path):
    archive = read_archive(folder / "issues.bcf")
    reviewed = with_topic(archive, replace(archive.topics[0], assigned_to="Bo"))
    (tmp_path / "issues.bcf").write_bytes(archive_bytes(reviewed))
    assert not write_outputs(run_of(RECORD), tmp_path, reviewed).warnings
    assert "--previous" in write_outputs(run_of(RECORD), tmp_path).warnings[0]
    (kept,) = tmp_path.glob("issues-kept-*.bcf")
    assert read_archive(kept).topics[0].assigned_to == "Bo"


def test_an_earlier_archive_that_cannot_be_read_is_kept(folder, tmp_path):
    damaged = (folder / "issues.bcf").read_bytes()[:-40]
    (tmp_path / "issues.bcf").write_bytes(damaged)
    assert "could not be read" in write_outputs(run_of(RECORD), tmp_path).warnings[0]
    assert [kept.read_bytes() for kept in tmp_path.glob("issues-kept-*.bcf")] == [damaged]


def test_a_run_without_details_or_with_a_broken_sketch_is_written(tmp_path, monkeypatch):
    monkeypatch.setitem(SKETCHES, "test_joint", lambda *_: 1 / 0)
    for record in (results(), RECORD):
        write_outputs(run_of(record), tmp_path)
        assert set(contents(tmp_path)) == {"results.json", "issues.bcf", "report.html", "results.xlsx"}

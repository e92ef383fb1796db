import io
import os
import sys
import zipfile
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, time, timedelta

import pytest
from sqlalchemy import update

from tests.workers.harness import ifc
from workers.automation import Nightly
from workers.schedule.nightly import latest_night, start_nightly_run
from workers.schedule.scheduler import for_each_project
from workers.schedule.watch import Watcher
from workers.settings import DAY
from workers.store.tables import Project


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "in").mkdir()
    return tmp_path / "in"


@pytest.mark.parametrize(
    ("zone", "now", "due"),
    [
        ("Europe/Zurich", "2026-01-15 01:29", "2026-01-14 01:30"),
        ("Europe/Zurich", "2026-01-15 01:30", "2026-01-15 01:30"),
        ("Europe/Zurich", "2026-07-15 00:30", "2026-07-15 00:30"),
        ("Pacific/Auckland", "2026-01-15 14:00", "2026-01-15 13:30"),
        ("America/Los_Angeles", "2026-01-15 03:00", "2026-01-14 10:30"),
    ],
)
def test_half_past_two_is_by_the_projects_clock(zone, now, due):
    def utc(text):
        return datetime.fromisoformat(text).replace(tzinfo=UTC).timestamp()

    assert latest_night(Nightly(at=time(2, 30), time_zone=zone), utc(now)).timestamp() == utc(due)


@pytest.mark.parametrize("day", ["2026-03-29", "2026-10-25"], ids=["02:30 is skipped", "02:30 comes twice"])
def test_the_night_on_which_the_clocks_change_has_one_run(day):
    start = datetime.fromisoformat(day).replace(tzinfo=UTC) - timedelta(hours=12)
    nightly = Nightly(at=time(2, 30), time_zone="Europe/Zurich")
    nights = {latest_night(nightly, start.timestamp() + 600 * step).timestamp() for step in range(144)}
    assert len(nights) == 2  # the one before, and this one


def test_many_schedulers_make_up_for_missed_nights_with_one_run(open_site, database_url, folder):
    site = open_site(database_url=database_url, allow=str(folder))
    (folder / "a.ifc").write_bytes(ifc())
    far_from_now = (datetime.now(UTC) + timedelta(hours=12)).strftime("%H:%M")
    site.configure(source={"kind": "folder", "path": str(folder)}, nightly={"at": far_from_now})
    start_nightly_run(site.service, site.project())
    assert site.runs() == []

    with site.service.database.writing() as session:
        session.execute(update(Project).values(nights_done_until=Project.nights_done_until - 3 * DAY))
    as_all_saw_it = site.project()

    def tick(_):
        start_nightly_run(site.service, as_all_saw_it)
        site.work()

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(tick, range(8)))
    assert [(run["trigger"], run["state"]) for run in site.runs()] == [("nightly", "done")]


@pytest.mark.parametrize(
    ("settings", "complaint"),
    [({"nightly": {}}, "need a `source`"), ({"nightly": {"time_zone": "Mars"}}, "unknown time zone"), ({"x": 1}, "x:")],
)
def test_wrong_settings_are_explained(site, settings, complaint):
    assert complaint in site.http.put("/projects/site/settings", json=settings).json()["message"]


def watching(open_site, folder, **settings):
    site = open_site(allow=str(folder.parent), **settings)
    site.configure(source={"kind": "folder", "path": str(folder), "watch": True})
    schedulers = [for_each_project("watched folder", Watcher()) for _ in range(2)]

    def look():
        for scheduler in schedulers:
            scheduler(site.service)
        site.work()
        return [[file["name"] for file in run["inputs"]] for run in site.runs()]

    return site, look


def zipped():
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("a.ifc", ifc())
    return buffer.getvalue()


@pytest.mark.parametrize(("name", "content"), [("bars.IFC", ifc()), ("bars.ifczip", zipped())], ids=["ifc", "zip"])
def test_a_watched_folder_waits_until_every_model_is_complete(open_site, folder, name, content):
    site, look = watching(open_site, folder)
    for ignored in ("~slab.ifc", ".slab.ifc", "slab.verified.ifc", "notes.txt"):
        (folder / ignored).write_bytes(ifc())
    assert look() == []

    (folder / "slab.ifc").write_bytes(ifc())
    (folder / name).write_bytes(content[:-10])
    assert look() == []
    assert site.notices() == {"watched folder": f"{name} has not been written to its end"}

    (folder / name).write_bytes(content)
    assert look() == look() == [[name, "slab.ifc"]]
    assert site.notices() == {}

    (folder / "slab.ifc").write_bytes(ifc("changed"))
    assert len(look()) == 2


def test_a_watched_folder_must_stand_still_first(open_site, folder):
    _, look = watching(open_site, folder, settle_s=600)
    (folder / "slab.ifc").write_bytes(ifc())
    assert look() == look() == []


def test_a_link_to_another_projects_folder_is_not_followed(open_site, folder):
    site, look = watching(open_site, folder)
    (folder.parent / "neighbour.ifc").write_bytes(ifc())
    (folder / "slab.ifc").symlink_to(folder.parent / "neighbour.ifc")

    assert look() == []
    assert "leads out" in site.notices()["watched folder"]
    assert site.pulled()["failure"] == "source"


@pytest.mark.skipif(sys.platform != "linux", reason="other systems take no such name")
def test_a_name_in_a_legacy_code_page_holds_up_no_other_project(open_site, folder):
    site = open_site(allow=str(folder), max_attempts=1)
    for name, file, content in (("a", os.fsdecode(b"S\xfcd.ifc"), b"half"), ("b", "b.ifc", ifc())):
        (folder / name).mkdir()
        (folder / name / file).write_bytes(content)
        site.configure(name, source={"kind": "folder", "path": str(folder / name), "watch": True})

    for_each_project("watched folder", Watcher())(site.service)

    assert len(site.runs("b")) == 1
    assert "not been written to its end" in site.notices("a")["watched folder"]
    assert site.pulled("a")["failure"] == "source"

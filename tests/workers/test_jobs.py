import os
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import psutil
import pytest
from sqlalchemy import update

from tests.workers.harness import ifc, until
from tests.workers.processes import gone
from workers.jobs.attempt import Attempt
from workers.schedule.retention import apply_retention, clear_caches, clear_scratch
from workers.schedule.sweep import sweep
from workers.settings import DAY
from workers.store import leases
from workers.store.tables import Run


def claim(site):
    with site.service.database.writing() as session:
        return leases.claim(session, site.service.settings)


def change_runs(site, **values):
    with site.service.database.writing() as session:
        session.execute(update(Run).values(**values))


def checks():
    return [child for child in psutil.Process().children() if "check" in child.cmdline()]


@pytest.mark.parametrize(
    ("word", "limits", "failure", "attempts", "cause"),
    [
        ("UNUSABLE", {}, "input", 1, "model.ifc: is not an IFC file"),
        ("ELSEWHERE", {}, "input", 1, "models/subproject/f.csv: is empty"),
        ("FAULT", {}, "crash", 3, "exit status 3: ZeroDivisionError"),
        ("SILENT", {}, "crash", 3, "outputs are incomplete"),
        ("ENDLESS", {"time_limit_s": 0.5}, "limit", 1, "time limit of 0.5 s"),
        ("GREEDY", {"memory_limit_mb": 100}, "limit", 1, "memory limit of 100 MB"),
    ],
)
def test_a_model_that_cannot_be_checked_ends_as_error_with_its_cause(open_site, word, limits, failure, attempts, cause):
    site = open_site(**limits)
    run = site.checked(ifc(word))

    assert (run["state"], run["failure"], run["attempts"], run["files"]) == ("error", failure, attempts, [])
    assert cause in run["cause"]
    assert checks() == list(site.service.scratch_root.iterdir()) == []


@pytest.mark.parametrize(
    ("words", "limits", "failure"),
    [
        ("HUNGRY", {"memory_limit_mb": 100}, "limit"),
        ("", {"time_limit_s": 3}, "limit"),
        ("", {}, "cancelled"),
        ("ALOOF", {}, "cancelled"),
        ("FORGOTTEN", {}, None),
    ],
)
def test_limits_and_cancelling_cover_the_processes_that_a_check_starts(open_site, tmp_path, words, limits, failure):
    site, note = open_site(**limits), tmp_path / "pid"
    run_id = site.upload(ifc(f"HELPED {words} <{note}>"))
    with site.working():
        helper = int(until(lambda: note.exists() and note.read_text()))
        if failure == "cancelled":
            site.http.post(f"/runs/{run_id}/cancel")
        assert site.ended(run_id)["failure"] == failure
    with suppress(psutil.NoSuchProcess):
        until(lambda: gone(psutil.Process(helper)))


def test_a_crash_is_tried_again_only_after_a_pause(open_site):
    run = open_site(retry_s=600).checked(ifc("FAULT"))
    assert (run["state"], run["attempts"]) == ("queued", 1)


def test_the_check_sees_none_of_the_services_secrets(site, monkeypatch):
    for name in ("RCVERIFY_TOKEN", "RCVERIFY_DATABASE_URL", "AWS_SECRET_ACCESS_KEY", "PGPASSWORD"):
        monkeypatch.setenv(name, "top secret")
    assert "top secret" not in site.seen(site.checked())["environment"].values()


def test_the_check_is_told_how_many_cores_it_may_use(site, monkeypatch):
    monkeypatch.setenv("RCVERIFY_CORES", "1")
    assert site.seen(site.checked())["environment"]["RCVERIFY_CORES"] == "1"


def test_progress_shows_and_cancelling_ends_the_check(site):
    running, queued = site.upload(ifc("ENDLESS")), site.upload()
    with site.working() as worker:
        until(lambda: site.run(running)["progress"] == {"stage": "Analysing", "fraction": 0.4})
        assert checks()
        for run_id in (queued, running):
            assert site.http.post(f"/runs/{run_id}/cancel").json()["failure"] == "cancelled"
        until(lambda: not worker.is_alive())

    assert [(run["state"], run["attempts"]) for run in site.runs()] == [("error", 0), ("error", 1)]
    assert checks() == []
    assert site.http.post(f"/runs/{site.checked()['id']}/cancel").status_code == 409


def test_heartbeats_keep_the_lease_and_a_stopped_worker_hands_its_run_back(site):
    run_id = site.upload(ifc("ENDLESS"))

    def lease_until():
        with site.service.database.reading() as session:
            return session.get(Run, run_id).lease_until

    with site.working():
        first = until(lease_until)
        until(lambda: lease_until() > first)

    assert (site.run(run_id)["state"], site.run(run_id)["attempts"]) == ("queued", 0)


def test_each_run_is_claimed_by_one_worker(open_site, database_url):
    site = open_site(database_url=database_url)
    accepted = [site.upload() for _ in range(12)]
    with ThreadPoolExecutor(8) as pool:
        claimed = [lease.run_id for lease in pool.map(lambda _: claim(site), range(24)) if lease]
    assert sorted(claimed) == sorted(accepted)


def test_a_worker_that_was_given_up_for_dead_changes_nothing(open_site, database_url):
    site = open_site(database_url=database_url, heartbeat_s=100, lease_s=300)
    run_id = site.upload()
    sleeper = claim(site)
    sweep(site.service)
    assert site.run(run_id)["state"] == "running"
    change_runs(site, lease_until=0)
    sweep(site.service)
    site.work()
    done = site.run(run_id)

    Attempt(site.service, sleeper, threading.Event()).carry_out()

    assert (done["state"], done["attempts"]) == ("done", 2)
    assert site.run(run_id) == done


def test_a_run_that_keeps_killing_its_worker_ends(site):
    run_id = site.upload()
    while claim(site):
        change_runs(site, lease_until=0)
        sweep(site.service)
    run = site.run(run_id)
    assert (run["state"], run["cause"]) == ("error", "the worker stopped answering (attempt 3 of 3)")


def test_only_equal_content_settings_and_version_in_one_project_are_reused(site, monkeypatch):
    first = site.checked()
    stored = site.stored_files()
    again = site.checked()
    assert (again["reused_from"], again["files"], site.stored_files()) == (first["id"], first["files"], stored)

    others = [
        site.checked(ifc("changed")),
        site.checked(more=[("project", ("p.toml", b"a"))]),
        site.checked(more=[("project", ("p.toml", b"b"))]),
        site.checked(more=[("project", ("p.toml", b"b")), ("linked", ("f.csv", b"1"))]),
        site.checked(name="elsewhere"),
    ]
    monkeypatch.setattr("workers.jobs.fingerprint.product_digest", lambda: "the next version")
    others.append(site.checked())
    assert [(run["state"], run["reused_from"]) for run in others] == [("done", None)] * 6


def test_each_project_has_a_cache_of_its_own(site, monkeypatch):
    def cache(run):
        return site.seen(run)["environment"]["RCVERIFY_CACHE"]

    assert cache(site.checked(ifc("switched off"))) == "off"
    monkeypatch.setenv("RCVERIFY_CACHE", "one for all")
    first, second, other = map(cache, [site.checked(), site.checked(ifc("changed")), site.checked(name="elsewhere")])
    assert first == second != other


def test_a_damaged_stored_model_is_never_checked(site):
    run_id = site.upload()
    site.stored_files()[0].write_bytes(ifc("other"))
    site.work()
    assert site.run(run_id)["state"] == "error"


def test_retention_deletes_old_runs_but_no_file_that_a_kept_run_shares(open_site, database_url):
    site = open_site(database_url=database_url, keep_runs=1)
    site.checked(ifc("old"))
    site.checked()
    kept = site.checked()
    apply_retention(site.service, site.project())
    assert len(site.runs()) == 3

    change_runs(site, ended_at=time.time() - 91 * DAY)
    apply_retention(site.service, site.project())

    assert [run["id"] for run in site.runs()] == [kept["id"]]
    assert len(site.stored_files()) == len(kept["inputs"]) + len(kept["files"])
    assert site.seen(kept)["files"] == {"models/model.ifc": ifc().decode()}


def test_leftovers_of_killed_work_go_once_they_are_old(site):
    site.checked()
    wanted = site.stored_files()
    young, old, scratch = wanted[0].with_name("young"), wanted[0].with_name("old"), site.service.scratch_root / "old"
    young.touch(), old.touch(), scratch.mkdir()
    for path in (old, scratch, *wanted):
        os.utime(path, (0, 0))

    apply_retention(site.service, site.project())
    clear_scratch(site.service)

    assert set(site.stored_files()) == {young, *wanted}
    assert not scratch.exists()


def test_deleting_a_project_takes_all_that_it_had(open_site, database_url):
    site = open_site(database_url=database_url)
    run, token = site.checked(), site.token()["token"]
    site.http.delete("/projects/site").raise_for_status()

    assert site.http.get(f"/runs/{run['id']}").status_code == 404
    assert site.http.get("/projects", headers={"Authorization": f"Bearer {token}"}).status_code == 401
    assert site.stored_files() == []


def test_a_deleted_projects_cache_goes_on_every_host(site):
    site.checked(name="kept"), site.checked()
    kept, deleted = (site.service.cache_of(site.project(name).id) for name in ("kept", "site"))
    kept.mkdir(parents=True), deleted.mkdir()
    site.http.delete("/projects/site").raise_for_status()
    assert not deleted.exists()

    deleted.mkdir()  # as another host still has it
    clear_caches(site.service)
    assert list(site.service.cache_root.iterdir()) == [kept]


def test_a_run_that_outlasts_its_project_leaves_no_file(site, monkeypatch):
    site.upload()
    save = site.service.storage.save
    monkeypatch.setattr(
        site.service.storage, "save", lambda *files: site.http.delete("/projects/site") and save(*files)
    )
    site.work()
    assert site.get("/projects") == site.stored_files() == []

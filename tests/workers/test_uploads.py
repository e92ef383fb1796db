import socket
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.workers.harness import ADMIN, bearer, ifc, until
from workers.links import linked_candidates

PROJECT = ("project", ("p.toml", b'code = "sia262"'))


def test_an_upload_is_queued_and_then_done_with_its_files(site):
    answer = site.post_run(more=[("model", ("bars.ifc", ifc("bars"))), PROJECT])
    run_id = answer.json()["id"]
    assert (answer.status_code, answer.json()["state"]) == (202, "queued")
    assert site.http.get(f"/runs/{run_id}/files/results.json").status_code == 404

    site.work()

    run = site.run(run_id)
    assert site.seen(run)["files"] == {
        "models/model.ifc": ifc().decode(),
        "models/bars.ifc": ifc("bars").decode(),
        "project/p.toml": 'code = "sia262"',
    }
    assert {"--project=project/p.toml", "--no-linked-files-outside"} <= set(site.seen(run)["arguments"])
    assert "sandbox" in site.http.get(f"/runs/{run_id}/files/report.html").headers["Content-Security-Policy"]
    assert site.http.get(f"/runs/{run_id}/files/..%2F..%2Frcverify.sqlite").status_code == 404


@pytest.mark.parametrize(
    ("given", "kept"),
    [
        ("../../outside.ifc", "outside.ifc"),
        ("C:\\Users\\anna\\Brücke Süd.ifc", "Brücke Süd.ifc"),
        ("--help.ifc", "--help.ifc"),
        ("..", "model (2).ifc"),
        ("MODEL.ifczip", "MODEL (2).ifczip"),
        ("é" * 300 + ".ifc", "é" * 90 + ".ifc"),
    ],
    ids=["parent", "windows", "option", "dots", "same stem", "long"],
)
def test_a_file_name_is_a_label(site, tmp_path, given, kept):
    run = site.checked(name="<b>Süd; 1 & 2?", more=[("model", (given, ifc("second")))])

    assert site.seen(run)["arguments"][1:3] == ["models/model.ifc", f"models/{kept}"]
    assert run["project"] == "<b>Süd; 1 & 2?"
    assert not [path for path in tmp_path.rglob("*") if "Süd" in path.name or ".ifc" in path.name]


@pytest.mark.parametrize("name", ["a\\b", " a", "x" * 101, "a\0b", "..."])
def test_an_unusable_project_name_is_refused(site, name):
    assert site.post_run(name=name).status_code == 422
    assert site.get("/projects") == []


@pytest.mark.parametrize(
    ("files", "complaint"),
    [
        ([PROJECT], "at least one"),
        ([("model", ("a.ifc", ifc())), ("projet", ("p.toml", b""))], "unknown field 'projet'"),
        ([("model", ("a.ifc", ifc())), PROJECT, PROJECT], "one project file"),
        ([("model", ("a.ifc", ifc())), PROJECT, ("linked", ("../f.csv", b"1"))], "must lie in"),
        ([("model", ("a.ifc", ifc())), PROJECT, ("linked", ("p.toml/f.csv", b"1"))], "clash"),
    ],
)
def test_a_wrong_form_is_refused_and_leaves_nothing(site, files, complaint):
    answer = site.http.post("/projects/site/runs", files=files)

    assert answer.status_code == 422
    assert complaint in answer.json()["message"]
    assert site.get("/projects") == site.stored_files() == list(site.service.scratch_root.iterdir()) == []


def form(content, end=b"\r\n--b--\r\n"):
    return b'--b\r\nContent-Disposition: form-data; name="model"; filename="a.ifc"\r\n\r\n' + content + end


FORM = {"Content-Type": "multipart/form-data; boundary=b"}


def test_the_size_limit_holds_with_or_without_a_stated_length(open_site):
    site = open_site(max_upload_mb=1)
    chunked = site.http.post("/projects/site/runs", content=iter([form(b"x" * (2**20 + 1))]), headers=FORM)

    assert chunked.status_code == site.post_run(b"x" * 3 * 2**20).status_code == 413
    assert "1 MB" in chunked.json()["message"]
    assert site.post_run(b"x" * 2**20).status_code == 202


def test_an_upload_that_is_cut_short_makes_no_run(site):
    assert site.http.post("/projects/site/runs", content=form(ifc(), end=b""), headers=FORM).status_code == 422
    assert site.http.post("/projects/site/runs", content=b"no form at all", headers=FORM).status_code == 422
    assert site.http.post("/projects/site/runs", json={}).status_code == 422

    with socket.create_connection(("127.0.0.1", site.http.base_url.port)) as connection:
        head = f"POST /api/v1/projects/site/runs HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer {ADMIN}\r\n"
        head += f"Content-Type: {FORM['Content-Type']}\r\nContent-Length: 900000\r\n\r\n"
        connection.sendall(head.encode() + form(b"x" * 100_000, end=b""))
        # It is on the disk while the request is still open, so it was streamed.
        until(lambda: sum(path.stat().st_size for path in site.service.scratch_root.glob("*/*")) > 90_000)
    until(lambda: not list(site.service.scratch_root.iterdir()))
    assert site.get("/projects") == []


def test_a_repeated_request_makes_one_run(open_site, database_url):
    site = open_site(database_url=database_url)
    once = {"Idempotency-Key": "export 17"}
    with ThreadPoolExecutor(6) as pool:
        repeated = set(pool.map(lambda _: site.upload(headers=once), range(6)))
        distinct = set(pool.map(lambda _: site.upload(), range(6)))

    assert (len(repeated), len(distinct), len(site.stored_files())) == (1, 6, 7)
    assert [run["number"] for run in site.runs()] == [7, 6, 5, 4, 3, 2, 1]
    assert [run["number"] for run in site.get("/projects/site/runs?before=4&limit=2")] == [3, 2]
    assert site.post_run(ifc("other"), headers=once).status_code == 409


def test_the_standing_project_file_serves_the_runs_that_bring_none(site):
    site.http.put("/projects/site")
    standing = [("project", ("s.toml", b"standing")), ("linked", ("forces/f.csv", b"1,2"))]
    site.http.put("/projects/site/project-file", files=standing).raise_for_status()
    without, own = site.upload(), site.upload(more=[PROJECT])
    site.http.delete("/projects/site/project-file").raise_for_status()
    site.work()

    assert site.seen(site.run(without))["files"]["project/forces/f.csv"] == "1,2"
    assert set(site.seen(site.run(own))["files"]) == {"models/model.ifc", "project/p.toml"}
    assert set(site.seen(site.checked())["files"]) == {"models/model.ifc"}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_links_are_found_however_the_project_file_was_saved(encoding):
    text = """kpa = 1,5  # not "old.csv"\r\nfile = 'kräfte\\a#1.xlsx'\r\nx = ["../b.csv", "/c.csv", "./d.csv", "Ifc"]"""
    assert linked_candidates(text.encode(encoding)) == ["d.csv", "kräfte/a#1.xlsx"]


def test_a_key_that_is_repeated_with_other_loads_is_refused(site):
    once = {"Idempotency-Key": "export 17"}
    first = site.upload(more=[PROJECT], headers=once)
    stored = site.stored_files()
    assert site.upload(more=[PROJECT], headers=once) == first
    assert site.post_run(more=[("project", ("p.toml", b"other"))], headers=once).status_code == 409
    assert site.stored_files() == stored


def test_an_upload_never_lands_in_a_project_that_took_over_the_name(site):
    headers = FORM | bearer(site.token()["token"])

    def slowly():
        yield form(ifc(), end=b"")
        until(lambda: list(site.service.scratch_root.iterdir()))
        site.http.delete("/projects/site").raise_for_status()
        site.http.put("/projects/site").raise_for_status()
        yield b"\r\n--b--\r\n"

    assert site.http.post("/projects/site/runs", content=slowly(), headers=headers).status_code == 404
    assert site.runs() == site.stored_files() == []


def test_a_table_without_its_folder_goes_where_the_project_file_looks_for_it(site):
    project = ("project", ("p.toml", b'a = "forces/f.csv"\nb = "x/g.csv"\nc = "y/g.csv"'))
    run = site.checked(more=[("linked", ("f.csv", b"1")), ("linked", ("g.csv", b"2")), project])
    assert [file["name"] for file in run["inputs"] if file["role"] == "linked"] == ["forces/f.csv", "g.csv"]

"""Deleting old runs, and what interrupted work left behind."""

import shutil
import time
from contextlib import suppress

from sqlalchemy import select

from workers.records import State
from workers.service import Service
from workers.settings import DAY
from workers.store import projects
from workers.store.database import now
from workers.store.tables import File, Project, Run


def apply_retention(service: Service, project: Project) -> None:
    service.storage.delete(_delete_old_runs(service, project.id))
    service.storage.delete(_orphans(service, project.id))


def clear_scratch(service: Service) -> None:
    """Folders of processes that were killed. No living work is this old."""
    oldest = time.time() - DAY - service.settings.time_limit_s
    for folder in service.scratch_root.iterdir():
        with suppress(FileNotFoundError):
            if folder.stat().st_mtime < oldest:
                shutil.rmtree(folder, ignore_errors=True)


def clear_if_deleted(service: Service, project_id: str) -> None:
    """The files of a deleted project, also those that a run or an upload stored after it went."""
    with service.database.reading() as session:
        if session.get(Project, project_id):
            return
    service.storage.delete([key for key, _ in service.storage.backend.listing(project_id)])
    shutil.rmtree(service.cache_of(project_id), ignore_errors=True)


def clear_caches(service: Service) -> None:
    """Each host has caches of its own, and a project may have been deleted on another."""
    folders = list(service.cache_root.glob("[0-9a-f]" * 32))
    with service.database.reading() as session:
        living = set(session.scalars(select(Project.id)))
    for folder in folders:
        if folder.name not in living:
            shutil.rmtree(folder, ignore_errors=True)


def _delete_old_runs(service: Service, project_id: str) -> set[str]:
    """The newest runs stay however old they are, and so does the one that the issues reflect."""
    settings = service.settings
    with service.database.writing() as session:
        project = projects.lock(session, project_id)
        old = select(Run).where(
            Run.project_id == project_id,
            Run.state.in_((State.DONE, State.ERROR)),
            Run.ended_at < now(session) - settings.keep_days * DAY,
            Run.number <= project.last_run_number - settings.keep_runs,
            Run.number != project.issues_run_number,
        )
        keys = []
        for run in session.scalars(old).all():
            keys += [file.key for file in run.files]
            session.delete(run)
        return projects.unreferenced(session, keys)


def _orphans(service: Service, project_id: str) -> set[str]:
    """A file is written before the row that names it, so a young one may still be claimed."""
    oldest = time.time() - DAY
    settled = {key for key, written in service.storage.backend.listing(project_id) if written < oldest}
    with service.database.reading() as session:
        return settled - set(session.scalars(select(File.key).where(File.project_id == project_id)))

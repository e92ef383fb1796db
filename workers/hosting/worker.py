"""A Celery worker. Its threads only watch over the checks, which are processes of their own."""

import logging
import threading
from typing import Any

from celery import signals

from structural_model.errors import InputError
from workers.jobs.attempt import work
from workers.jobs.broker import TASK
from workers.logs import log_as_json
from workers.schedule.retention import clear_caches, clear_scratch
from workers.service import Service
from workers.settings import Settings

ALIVE = "worker.alive"
_ALIVE_S = 15

log = logging.getLogger(__name__)


def run_worker(settings: Settings, concurrency: int) -> None:
    """Until SIGTERM or Ctrl+C, on which runs in progress are handed back to the queue."""
    if not settings.broker_url:
        raise InputError("RCVERIFY_BROKER_URL", "a worker needs the broker that `rcverify serve` was given")
    log_as_json()
    service = Service.open(settings)
    stopping = threading.Event()

    @service.broker.app.task(name=TASK, shared=False)
    def _work() -> None:
        work(service, stopping)

    signals.setup_logging.connect(lambda **_: None, weak=False)  # with a receiver here, Celery leaves our logs alone
    signals.worker_shutting_down.connect(lambda **_: stopping.set(), weak=False)
    threading.Thread(target=_look_after_host, args=(service, stopping), daemon=True).start()
    quiet: dict[str, Any] = dict.fromkeys(("quiet", "without_gossip", "without_mingle", "without_heartbeat"), True)
    try:
        service.broker.app.Worker(pool="threads", concurrency=concurrency, **quiet).start()
    finally:
        stopping.set()


def _look_after_host(service: Service, stopping: threading.Event) -> None:
    """Touch a file for a container's health check, for as long as the store and the broker answer."""
    while not stopping.is_set():
        try:
            clear_scratch(service)
            service.database.probe()
            service.broker.probe()
            (service.settings.data / ALIVE).touch()
            clear_caches(service)
        except Exception as error:
            log.warning("the worker is cut off", extra={"error": repr(error)})
        stopping.wait(_ALIVE_S)

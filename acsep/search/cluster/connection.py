"""Reaching a Dask cluster, and making sure that its workers have this same acsep."""

from __future__ import annotations

import logging
from pkgutil import resolve_name
from typing import Any

from acsep.errors import InputError, optional

ANSWER_SECONDS = 10
"""A scheduler or a worker that takes longer over a simple question is taken to be lost."""
VERSION = "acsep:__version__"
"""Looked up by name both here and on a worker, which may have no acsep to run."""


def connect(address: str) -> Any:
    distributed = optional("distributed", "'dask[distributed]'")
    for name in ("distributed", "distributed.client", "tornado", "tornado.application"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        client = distributed.Client(address, timeout=ANSWER_SECONDS, set_as_default=False)
        for worker in workers(client):
            if fault := fault_of(client, worker):
                client.close()
                own = resolve_name(VERSION)
                raise InputError(f"the worker at {worker} {fault}: install acsep {own}")
    except InputError:
        raise
    except Exception as error:  # Dask has no one error for this
        cause = f"cannot reach the scheduler at {address!r}: {error}"
        raise InputError(cause.split("\n")[0]) from None
    return client


def workers(client: Any) -> dict[str, int]:
    """Each worker's address, and its threads."""
    return dict(client.sync(client.scheduler.ncores, callback_timeout=ANSWER_SECONDS))


def fault_of(client: Any, worker: str) -> str | None:
    """A worker that is just leaving has none."""

    async def ask() -> Any:
        return await client.run(resolve_name, VERSION, workers=[worker], on_error="return")

    answer = client.sync(ask, callback_timeout=ANSWER_SECONDS).get(worker)
    if isinstance(answer, ImportError):
        return "has no acsep"
    differs = isinstance(answer, str) and answer != resolve_name(VERSION)
    return f"has acsep {answer}" if differs else None

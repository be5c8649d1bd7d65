"""Running jobs on Dask: on a cluster of our own, or on one that exists."""

import logging
from collections.abc import Callable, Generator, Hashable, Iterator, Mapping
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager
from typing import Any, TypeVar

import dask
from distributed import Client, LocalCluster, as_completed

from evott.campaign.job import Job, Outcome, kill_running_jobs, run_job
from evott.model.errors import InputError

RETRIES = 3
CONNECT_SECONDS = 10
Key = TypeVar("Key", bound=Hashable)


@contextmanager
def connected(scheduler: str | None, workers: int) -> Iterator[Client]:
    with ExitStack() as stack:
        stack.enter_context(
            dask.config.set(
                {"distributed.scheduler.http.routes": [], "distributed.worker.http.routes": []}
            )
        )
        logging.getLogger("distributed").setLevel(
            logging.CRITICAL
        )  # each failure is reported once, by us
        target = scheduler or stack.enter_context(_local_cluster(workers))
        try:
            client = stack.enter_context(
                Client(target, timeout=CONNECT_SECONDS, set_as_default=False)
            )
        except (OSError, ValueError) as error:
            raise InputError(f"--scheduler {scheduler}: cannot connect: {error}") from error
        stack.callback(kill_running_jobs)
        yield client


def _local_cluster(workers: int) -> LocalCluster:
    """Workers only wait for the runs' processes, so threads will do."""
    return LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        processes=False,
        host="127.0.0.1",
        protocol="tcp",
        dashboard_address="127.0.0.1:0",
        worker_dashboard_address=None,
        scheduler_kwargs={"dashboard": False},
        memory_limit=None,
        silence_logs=logging.CRITICAL,
    )


def run_jobs(
    client: Client, jobs: Mapping[Key, Job], say: Callable[[str], None]
) -> Generator[tuple[Key, Outcome], None, None]:
    """Yield each outcome as it comes. Dask repeats the job of a worker that is lost."""
    if not client.nthreads():
        say("The scheduler has no worker yet; waiting for one.")
    keys = {
        client.submit(run_job, job, pure=False, retries=RETRIES): key for key, job in jobs.items()
    }
    try:
        for future in as_completed(keys, loop=client.loop):
            yield keys.pop(future), _outcome(future)
            future.release()
    finally:
        if keys and client.status == "running":
            client.cancel(list(keys))


def _outcome(future: Any) -> Outcome:
    try:
        return Outcome(*future.result())
    except CancelledError as error:
        raise InputError("the scheduler was lost; the same command goes on from here") from error
    except Exception as error:  # whatever a worker raises is one run's failure, not the batch's
        return Outcome({}, f"{type(error).__name__}: {error}")

"""Starting, watching and ending the benchmark's own processes."""

import multiprocessing
import multiprocessing.connection
import os
import re
import socket
import subprocess
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from .client import HOST, Visitor
from .failure import Failure, require

Process = subprocess.Popen[bytes]


def free_port() -> int:
    with socket.create_server((HOST, 0)) as listener:
        return int(listener.getsockname()[1])


@contextmanager
def running(
    command: Sequence[str | Path], environment: Mapping[str, str], log: Path
) -> Iterator[Process]:
    """Runs in the log's folder and with no other variables, so no real setting can reach it."""
    with log.open("wb") as output:
        process = subprocess.Popen(
            command, env=environment, cwd=log.parent, stdout=output, stderr=output
        )
    try:
        yield process
    finally:
        process.terminate()
        try:
            process.wait(30)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()


def wait_until(what: str, holds: Callable[[], object], seconds: float, pause: float = 0.1) -> None:
    deadline = time.monotonic() + seconds
    while not holds():
        require(time.monotonic() < deadline, f"waited {seconds:.0f} s for {what}")
        time.sleep(pause)


def wait_for_port(process: Process, visitor: Visitor, log: Path) -> None:
    def listens() -> bool:
        if process.poll() is not None:
            raise Failure(f"{process.args!r} ended:\n{log.read_text()[-2000:]}")
        with socket.socket() as probe:
            return probe.connect_ex((HOST, visitor.port)) == 0

    wait_until(f"{process.args!r} to listen", listens, 120)


def peak_megabytes(process: Process) -> float:
    """VmHWM, or 0 once the process has ended."""
    found = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())
    return int(found[1]) * 1024 / 1e6 if found else 0


def processor_ticks(process: Process) -> int:
    fields = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()
    return int(fields[11]) + int(fields[12])


def side_by_side(jobs: Sequence[Callable[[], None]]) -> None:
    """Forks, so that each job has the users in memory and an interpreter of its own."""
    workers = [multiprocessing.get_context("fork").Process(target=job) for job in jobs]
    for worker in workers:
        worker.start()
    try:
        while workers:
            ended = multiprocessing.connection.wait([worker.sentinel for worker in workers])
            for worker in [worker for worker in workers if worker.sentinel in ended]:
                worker.join()
                workers.remove(worker)
                require(worker.exitcode == 0, "a database could not be loaded")
    finally:
        for worker in workers:
            worker.terminate()
            worker.join()


def bytes_written() -> int:
    """By the whole machine, which covers PostgreSQL's many processes too."""
    os.sync()
    counters = dict(line.split() for line in Path("/proc/vmstat").read_text().splitlines())
    return int(counters["pgpgout"]) * 1024

"""The hardware and software of the run."""

import os
import platform
import re
import subprocess
from importlib.metadata import version
from pathlib import Path

from .. import report
from ..postgres import program


def describe(title: str) -> None:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    postgres = subprocess.check_output([program("postgres"), "--version"], text=True).split()[2]
    report.paragraph(f"# {title}")
    report.paragraph(
        f"{os.cpu_count()} cores ({model[1] if model else platform.machine()}) and "
        f"{memory:.0f} GiB, shared by the client, the servers and the stand-in; load average "
        f"{os.getloadavg()[0]:.1f} at the start. Linux {platform.release()}, PostgreSQL "
        f"{postgres}, Python {platform.python_version()}, Django {version('django')}, gunicorn "
        f"{version('gunicorn')}."
    )

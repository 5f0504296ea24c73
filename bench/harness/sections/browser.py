"""How long the browser takes to show what the server has sent."""

import os
import subprocess
from pathlib import Path
from statistics import median

import orjson

from .. import report
from ..client import HOST
from ..failure import require
from ..queries import draw_queries
from ..workbench import Workbench

END2END = Path(__file__).parents[3] / "end2end"
TARGET_MS = 100


def measure(bench: Workbench) -> None:
    report.section(
        "In the browser",
        "Chromium with its processor slowed 4×, from the input to the frame that shows the answer, "
        f"less the server's time and the pause for typing. Target: each under {TARGET_MS} ms, "
        "and no layout shift.",
    )
    server = bench.server(bench.engines[0], bench.size)
    with bench.scratch_folder() as folder:
        output = folder / "timings.json"
        settings = {
            "TIMED_URL": f"http://{HOST}:{server.port}",
            "TIMED_SEARCHES": " ".join(draw_queries(bench.users(bench.size))["a surname"]),
            "TIMED_OUTPUT": str(output),
        }
        command = ["npm", "test", "--silent", "--", "--config", "timing/playwright.config.ts"]
        done = subprocess.run(
            command, cwd=END2END, env={**os.environ, **settings}, capture_output=True, text=True
        )
        require(done.returncode == 0, done.stdout + done.stderr)
        timings = orjson.loads(output.read_bytes())
    report.table(
        ["Step", "Median", "Slowest", "Result"],
        (
            [
                step,
                report.ms(median(times)),
                report.ms(max(times)),
                report.verdict(max(times) < TARGET_MS),
            ]
            for step, times in timings["steps"].items()
        ),
    )
    shift, after_input = timings["shift"], timings["shiftAfterInput"]
    report.paragraph(
        f"Layout shift: {shift:.4f}, and {after_input:.4f} more within half a second of an input, "
        f"which Chromium's own score leaves out: {report.verdict(shift + after_input == 0)}."
    )

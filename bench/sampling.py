#!/usr/bin/env python3
"""Measures the rate and the memory of a long search, on the paper's orphan program against a reordered copy.

Memory is the sum of the resident sets of aspeq and its workers, read from /proc ten times a second.
"""

import argparse
import contextlib
import json
import os
import resource
import subprocess
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CASE = ROOT / "fixtures/paper/orphan"
COPY = """orphan(P) :- not cared_for(P), living(P).
cared_for(P) :- living(Q), mother(Q,P).
cared_for(P) :- living(Q), father(Q,P).
"""
PARTS = 5


def resident_bytes(process: int) -> int:
    """Of `process` and its descendants."""
    total = 0
    with contextlib.suppress(OSError):
        total += int(Path(f"/proc/{process}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")
        for children in Path(f"/proc/{process}/task").glob("*/children"):
            total += sum(resident_bytes(int(child)) for child in children.read_text().split())
    return total


def worker_seconds(process: int) -> float:
    """The processor time of the workers that still run, which nobody will wait for."""
    ticks = 0
    with contextlib.suppress(OSError):
        for children in Path(f"/proc/{process}/task").glob("*/children"):
            for child in children.read_text().split():
                ticks += sum(map(int, Path(f"/proc/{child}/stat").read_text().rpartition(")")[2].split()[11:13]))
    return ticks / os.sysconf("SC_CLK_TCK")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--aspeq", default=ROOT / "target/release/aspeq")
    parser.add_argument("--seconds", type=int, default=300)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    options = parser.parse_args()
    with tempfile.NamedTemporaryFile("w", suffix=".lp") as copy:
        copy.write(COPY)
        copy.flush()
        words = [options.aspeq, "falsify", CASE / "left.lp", copy.name, CASE / "guide.ug", "--format", "json"]
        words += ["--time-limit", str(options.seconds), "--jobs", str(options.jobs)]
        peaks, unreaped, start = [0] * PARTS, 0.0, time.monotonic()
        with subprocess.Popen(words, stdout=subprocess.PIPE) as run:
            while run.poll() is None:
                part = min(PARTS - 1, int((time.monotonic() - start) * PARTS / options.seconds))
                peaks[part] = max(peaks[part], resident_bytes(run.pid))
                unreaped = worker_seconds(run.pid) or unreaped
                time.sleep(0.1)
            compared = json.loads(run.communicate()[0])["coverage"]["compared"]
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds = usage.ru_utime + usage.ru_stime + unreaped
    print(f"{compared} inputs in {seconds:.1f} processor seconds, bounded search included: {compared / seconds:.0f}/s")
    print("peak MB in each fifth of the run:", *(f"{peak / 1e6:.0f}" for peak in peaks))


if __name__ == "__main__":
    main()

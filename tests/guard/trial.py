"""One pair: what the prover and the falsifier say, each on its own, against what brute force says."""

import json
import signal
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from oracle import Input, Search, flaw
from pairs import Pair

FIRST_LOOK = 16
CLOSE_LOOK = 100
EXIT_CODES = {"equivalent": {0}, "different": {1}, "error": {2}, "unknown": {0, 3}}


@dataclass(frozen=True)
class Setup:
    aspeq: Path
    #: The commands to run, each with its time limit in seconds.
    limits: dict[str, float]
    flags: list[str]


@dataclass
class Trial:
    verdicts: dict[str, str] = field(default_factory=dict)
    #: An input on which PyPI's clingo tells the sides apart.
    witness: Input | None = None
    faults: list[str] = field(default_factory=list)
    #: Why aspeq refused a pair that clingo takes.
    refusal: str = ""


@contextmanager
def processor_time(seconds: float) -> Iterator[None]:
    """Kills this process if the block takes longer, since nothing else stops an endless grounding."""
    signal.setitimer(signal.ITIMER_PROF, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def first_look(pair: Pair, seed: int) -> Search | None:
    """None if clingo refuses a program, or no input could be compared."""
    try:
        with processor_time(0.3):
            search = Search(pair, seed)
            search.advance(FIRST_LOOK)
    except RuntimeError:
        return None
    return search if search.compared else None


def ask(setup: Setup, command: str, arguments: list[str], folder: Path) -> dict[str, Any]:
    """aspeq's report, or one with the verdict `crashed`."""
    limit = setup.limits[command]
    line = [str(setup.aspeq), command, *arguments, *setup.flags, "--format=json", "--jobs=1", f"--time-limit={limit}"]
    try:
        ran = subprocess.run(line, cwd=folder, capture_output=True, text=True, timeout=limit + 20, check=False)
    except subprocess.TimeoutExpired:
        return {"verdict": "crashed", "reason": "it ignored its time limit"}
    try:
        report: dict[str, Any] = json.loads(ran.stdout)
    except json.JSONDecodeError:
        report = {}
    if ran.returncode not in EXIT_CODES.get(report.get("verdict", ""), ()) or "panicked" in ran.stderr:
        return {"verdict": "crashed", "reason": f"exit {ran.returncode}: {ran.stderr.strip()[:400]}"}
    return report


def run(pair: Pair, search: Search, setup: Setup) -> Trial:
    with tempfile.TemporaryDirectory() as folder:
        arguments = pair.write(Path(folder))
        reports = {command: ask(setup, command, arguments, Path(folder)) for command in setup.limits}
    trial = Trial({command: report["verdict"] for command, report in reports.items()})
    with processor_time(10):
        for command, report in reports.items():
            if report["verdict"] == "crashed":
                trial.faults.append(f"{command} crashed: {report['reason']}")
            elif report["verdict"] == "error":
                trial.refusal = report["reason"]
                if "contradict" in trial.refusal:
                    trial.faults.append(f"{command} calls the assumptions contradictory, but an input satisfies them")
            elif report["verdict"] == "different":
                found = report["counterexample"]
                rules = [f"{fact}." for fact in found["facts"]] + found.get("context", [])
                given = Input(found["constants"], " ".join(rules))
                if why := flaw(pair, given, found["only_in"], found["answer_set"]):
                    trial.faults.append(f"{command} says different on [{given}], but {why}")
                else:
                    search.witness = given
        if provers := [command for command, verdict in trial.verdicts.items() if verdict == "equivalent"]:
            search.advance(CLOSE_LOOK)
            if search.witness:
                trial.faults.append(f"{provers[0]} says equivalent, but the sides differ on [{search.witness}]")
    trial.witness = search.witness
    return trial

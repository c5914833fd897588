"""Checks each program of a folder of cases against what the optimiser ngo (PyPI) makes of it.

The prover and the falsifier run separately, and PyPI's clingo replays each counterexample. A difference is a bug of
ngo or an input that it does not expect. The exit code is 1 if aspeq contradicts itself or clingo, or crashes.
"""

import argparse
import json
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any

import clingo
from clingo.ast import parse_string

Signature = tuple[str, int]
MOST_ANSWER_SETS = 20_000


def declared(guide: str, role: str) -> list[Signature]:
    statements = re.findall(rf"\b{role}\s*:([^.]*)\.", re.sub(r"(?m)%.*|^#.*", "", guide))
    return [(name, int(arity)) for name, arity in re.findall(r"(-?[\w']+)\s*/\s*(\d+)", " ".join(statements))]


def optimized(ngo: str, program: str, guide: str) -> str | None:
    command = [ngo, "--log", "ERROR", "--enable", "all"]
    for role in ("input", "output"):
        listed = ",".join(f"{name.lstrip('-')}/{arity}" for name, arity in declared(guide, role))
        command.append(f"--{role}-predicates={listed}")
    try:
        return subprocess.run(command, input=program, capture_output=True, text=True, timeout=30, check=True).stdout
    except subprocess.SubprocessError:
        return None


def statements(program: str) -> set[str]:
    found: set[str] = set()
    parse_string(program, lambda statement: found.add(str(statement)), logger=lambda _code, _message: None)
    return found


def behavior(program: str, witness: dict[str, Any], outputs: list[Signature]) -> set[frozenset[str]] | None:
    """The projected optimal answer sets, unless clingo refuses the program or there are too many."""
    options = [f"-c{name}={value}" for name, value in witness["constants"].items()]
    control = clingo.Control([*options, "0", "--opt-mode=optN"], logger=lambda _code, _message: None)
    try:
        control.add(program + "\n#program base.\n" + "\n".join(f"{fact}." for fact in witness["facts"]))
        control.ground([("base", [])])
    except RuntimeError:
        return None
    found = set()
    with control.solve(yield_=True) as models:
        for number, model in enumerate(models):
            if number > MOST_ANSWER_SETS:
                return None
            if model.optimality_proven or not model.cost:
                atoms = model.symbols(atoms=True)
                named = ((("-" if it.negative else "") + it.name, len(it.arguments), str(it)) for it in atoms)
                found.add(frozenset(text for name, arity, text in named if (name, arity) in outputs))
    return found


def replay(programs: list[str], witness: dict[str, Any], guide: str) -> str:
    having, lacking = (behavior(program, witness, declared(guide, "output")) for program in programs)
    if witness["only_in"] == "right":
        having, lacking = lacking, having
    if having is None or lacking is None:
        return "different, not replayed"
    return "different" if frozenset(witness["answer_set"]) in having - lacking else "WRONG: clingo disagrees"


def compare(chosen: argparse.Namespace, path: Path, scratch: Path) -> tuple[str, str]:
    """The outcome for one program, and a line about it."""
    guide, assumptions = path.with_name("guide.ug"), path.with_name("assumptions.lp")
    try:
        program, declarations = (file.read_text(encoding="utf-8-sig") for file in (path, guide))
    except UnicodeDecodeError:
        return "not UTF-8", ""
    output = optimized(chosen.ngo, program, declarations)
    if output is None:
        return "ngo failed", ""
    if statements(output) == statements(program):
        return "unchanged", ""
    scratch.write_text(output, encoding="utf-8")

    def run(command: str) -> Any:
        line = [chosen.aspeq, command, path, scratch, guide, "--format=json", "--quiet", "--time-limit", chosen.limit]
        line += ["--assumptions", assumptions] if assumptions.exists() else []
        report = subprocess.run(line, stdout=subprocess.PIPE, check=False).stdout
        return json.loads(report) if report else {"verdict": "WRONG: crashed", "reason": command}

    search, proof = run("falsify"), run("prove")
    if search["verdict"] == "unknown":
        return proof["verdict"], "" if proof["verdict"] == "equivalent" else proof["reason"]
    if search["verdict"] != "different":
        return search["verdict"], "" if search["verdict"] == "equivalent" else search["reason"]
    witness = search["counterexample"]
    line = " ".join([f"{name}={value}" for name, value in witness["constants"].items()] + witness["facts"])
    if proof["verdict"] == "equivalent":
        return "WRONG: proved and refuted", line
    return replay([program, output], witness, declarations), line or "the empty input"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", type=Path, nargs="?", default=Path(__file__).parent.parent / "fixtures")
    parser.add_argument("--aspeq", default="target/release/aspeq")
    parser.add_argument("--ngo", default="ngo")
    parser.add_argument("--limit", default="2", help="seconds for each of the two runs on a program")
    parser.add_argument("--keep", type=Path, help="a folder for the outputs that are not proved")
    chosen = parser.parse_args()
    if not shutil.which(chosen.ngo):
        parser.error("ngo was not found: pip install ngo")

    guides = [it for it in sorted(chosen.cases.rglob("guide.ug")) if it.with_name("expect").exists()]
    usable = [it for it in guides if not it.with_name("expect").read_text().startswith("error")]
    paths = [path for guide in usable for side in ("left.lp", "right.lp") if (path := guide.with_name(side)).exists()]
    distinct = {(path.read_bytes(), path.with_name("guide.ug").read_bytes()): path for path in paths}
    outcomes: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder, "optimized.lp")
        for path in distinct.values():
            outcome, line = compare(chosen, path, scratch)
            outcomes[outcome] += 1
            if line:
                print(f"{path}: {outcome}: {line}", flush=True)
            if line and chosen.keep:
                chosen.keep.mkdir(parents=True, exist_ok=True)
                shutil.copy(scratch, chosen.keep / "-".join(path.relative_to(chosen.cases).parts))

    print(f"{len(distinct)} programs")
    for outcome, count in outcomes.most_common():
        print(f"{count:5} {outcome}")
    sys.exit(any(outcome.startswith("WRONG") for outcome in outcomes))


if __name__ == "__main__":
    main()

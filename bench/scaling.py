"""Time and memory for proving a one-rule refactoring inside generated programs of growing size.

Each predicate is defined from earlier ones by joins, negation, choices, aggregates or recursion, and all bear on an
output. On the right, a rule in the middle is reworded so that only a prover sees that it means the same.
"""

import argparse
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

#: Each defines `h` from its predecessor `a` and from any earlier predicate `b`.
DEFINITIONS = [
    ["{h}(X) :- {a}(X), not {b}(X+{k})."],
    ["{h}(Y) :- {a}(X), edge(X,Y), {b}(Y)."],
    ["{h}(X) :- {a}(X), X < {k}.", "{h}(X) :- {b}(X), weight(X,W), W > {k}."],
    ["{{ {h}(X) }} :- {a}(X).", ":- {h}(X), {h}(Y), edge(X,Y), {b}(Y)."],
    ["{h}(X) :- {a}(X), #count{{ Y : edge(X,Y), {b}(Y) }} <= {k}."],
    ["{h}(X) :- {a}(X), #sum{{ W,Y : weight(Y,W), {b}(Y) }} >= {k}."],
    ["{h}(X) :- {a}(X).", "{h}(Y) :- {h}(X), edge(X,Y), not {b}(Y)."],
    ["{h}(X) :- {a}(X), {b}(Y) : edge(X,Y)."],
]
BEFORE = "{h}(X) :- {a}(X), weight(X,W), W+1 > 6."
AFTER = "{h}(X) :- weight(X,W), not W-6 < 0, {a}(X)."
OUTPUT_EVERY = 20


def write_pair(folder: Path, size: int, disguise: bool) -> list[Path]:
    rng = random.Random(size)
    left, right = ["p0(X) :- node(X)."], ["p0(X) :- node(X)."]
    names, outputs, changed = [("p0", "p0")], [], False
    while len(left) < size:
        name, earlier, constant = f"p{len(names)}", rng.choice(names), rng.randint(1, 9)
        rules = rng.choice([rules for rules in DEFINITIONS if len(left) + len(rules) <= size])
        sides = (rules, rules)
        if not changed and len(left) >= size // 2:
            sides, changed = ([BEFORE], [AFTER]), True
        is_output = len(names) % OUTPUT_EVERY == 0 or len(left) + len(sides[0]) == size
        outputs += [name] * is_output
        own = (name, f"renamed_{name}" if disguise and not is_output else name)
        for side, program in enumerate((left, right)):
            program += [it.format(h=own[side], a=names[-1][side], b=earlier[side], k=constant) for it in sides[side]]
        names.append(own)
    if disguise:
        rng.shuffle(right)
    guide = ["input: node/1, edge/2, weight/2.", *(f"output: {name}/1." for name in outputs)]
    files = {folder / "left.lp": left, folder / "right.lp": right, folder / "guide.ug": guide}
    for path, lines in files.items():
        path.write_text("\n".join(lines) + "\n")
    return list(files)


def measure(line: list[str]) -> tuple[str, float, float]:
    """The verdict, the seconds, and the peak resident MiB of the largest process."""
    start = time.monotonic()
    with subprocess.Popen(line, stdout=subprocess.PIPE) as process:
        assert process.stdout
        report = json.load(process.stdout)
        usage = os.wait4(process.pid, 0)[2]
    if report["verdict"] != "equivalent":
        print(report["reason"][:300], file=sys.stderr)
    return report["verdict"], time.monotonic() - start, usage.ru_maxrss / 1024


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--aspeq", default="target/release/aspeq")
    parser.add_argument("--rules", type=int, nargs="+", default=[1000, 10000])
    parser.add_argument("--commands", nargs="+", default=["prove", "check"])
    parser.add_argument("--repeat", type=int, default=3, help="the median of so many runs is shown")
    parser.add_argument("--limit", default="60", help="seconds for each run")
    parser.add_argument("--keep", type=Path, help="a folder for the generated programs")
    chosen = parser.parse_args()

    all_proved = True
    print("| Rules | Other rules | Command | Verdict | Seconds | MiB |\n|--:|---|---|---|--:|--:|")
    with tempfile.TemporaryDirectory() as scratch:
        for disguise, others in ((False, "unchanged"), (True, "disguised")):
            for size in chosen.rules:
                folder = Path(chosen.keep or scratch, f"{others}-{size}")
                folder.mkdir(parents=True, exist_ok=True)
                arguments = [*map(str, write_pair(folder, size, disguise)), "--format=json", "-t", chosen.limit]
                for command in chosen.commands:
                    runs = [measure([chosen.aspeq, command, *arguments]) for _ in range(chosen.repeat)]
                    verdicts, times, memories = zip(*runs, strict=True)
                    verdict = ", ".join(sorted(set(verdicts)))
                    all_proved &= verdict == "equivalent"
                    figures = f"{statistics.median(times):.2f} | {statistics.median(memories):.0f}"
                    print(f"| {size:,} | {others} | `{command}` | {verdict} | {figures} |", flush=True)
    return 0 if all_proved else 1


if __name__ == "__main__":
    sys.exit(main())

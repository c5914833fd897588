"""Times aspeq beside a peer on the same cases: `falsify` beside anthem-cx, `prove` beside anthem.

The two run in turn, each as a whole process. anthem and aspeq get the same Vampire and no other prover.
"""

import argparse
import contextlib
import json
import os
import shlex
import shutil
import signal
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# aspeq ends itself within a second of its limit.
GRACE_SECONDS = 1.0


@dataclass(frozen=True)
class Case:
    folder: Path

    def files(self, *patterns: str) -> list[str]:
        return [file.name for pattern in patterns for file in sorted(self.folder.glob(pattern))]

    def words(self, name: str) -> list[str]:
        return shlex.split((self.folder / name).read_text()) if self.files(name) else []

    def expected(self) -> str:
        return (self.folder / "expect").read_text().split()[0]

    def sides(self) -> list[str]:
        return self.files("left.lp", "left.spec", "right.lp", "right.spec")

    def flags(self) -> list[str]:
        return self.words("flags") + [word for file in self.files("assumptions.lp") for word in ("--assumptions", file)]


@dataclass(frozen=True)
class Tool:
    name: str
    command: list[str]
    # What it prints when it has solved the case.
    success: str


@dataclass(frozen=True)
class Run:
    outcome: str
    seconds: float

    def __str__(self) -> str:
        return f"{self.outcome:9}{self.seconds:8.3f} s"


def kill_group(process: subprocess.Popen[bytes]) -> None:
    with contextlib.suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)


def run_once(tool: Tool, case: Case, limit: float) -> Run:
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen(
            tool.command,
            cwd=case.folder,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            start_new_session=True,
        )
        # Waiting with a timeout polls, which would blur runs of a few milliseconds.
        timer = threading.Timer(limit + GRACE_SECONDS, kill_group, [process])
        timer.start()
        try:
            process.wait()
            seconds = time.perf_counter() - start
        finally:
            timer.cancel()
            kill_group(process)
        output.seek(0)
        solved = tool.success.encode() in output.read()
    return Run("time-out" if seconds >= limit else "solved" if solved else "no answer", seconds)


def measure(tools: list[Tool], case: Case, options: argparse.Namespace) -> list[Run]:
    """The median run of each tool. One that fails is not repeated, and counts as failed."""
    runs = [[run_once(tool, case, options.limit)] for tool in tools]
    for _ in range(options.repeat - 1):
        for tool, own in zip(tools, runs, strict=True):
            if own[-1].outcome == "solved":
                own.append(run_once(tool, case, options.limit))
    return [
        Run("solved", statistics.median(run.seconds for run in own)) if own[-1].outcome == "solved" else own[-1]
        for own in runs
    ]


def contenders(case: Case, scratch: Path, options: argparse.Namespace) -> list[Tool]:
    problem = [*case.sides(), *case.files("guide.ug")]
    # The peers read only anthem 2's dialect. Converting the guide is not timed.
    guide = scratch / "guide.ug"
    convert = [options.aspeq, "translate", "guide", "--quiet", *problem]
    guide.write_bytes(subprocess.run(convert, cwd=case.folder, capture_output=True, check=False).stdout)

    own = [options.aspeq, options.mode, *problem, *case.flags(), "--format=json", f"--time-limit={options.limit}"]
    if options.mode == "falsify":
        peer = ["anthem-cx", *case.sides(), str(guide), *case.flags()]
        return [Tool("aspeq", own, '"verdict":"different"'), Tool("anthem-cx", peer, "Found a counterexample")]
    helpers = [] if options.no_helpers else case.files("helper.po")
    own += ["--prover=vampire", f"--vampire={scratch / 'vampire'}", *(f"--helper={helper}" for helper in helpers)]
    peer = [
        "anthem",
        "verify",
        *case.flags(),
        f"--time-limit={round(options.limit)}",
        *shlex.split(options.anthem_flags),
    ]
    peer += [] if "--equivalence" in " ".join(case.flags()) else ["--equivalence=external"]
    peer += [*case.sides(), str(guide), *helpers]
    return [Tool("aspeq", own, '"verdict":"equivalent"'), Tool("anthem", peer, "Success!")]


def built_in_vampire() -> Path:
    """The executable that the build script linked, which is the one inside aspeq."""
    metadata = subprocess.check_output(["cargo", "metadata", "--no-deps", "--format-version=1"], cwd=ROOT)
    folders = json.loads(metadata)
    built = Path(folders.get("build_directory", folders["target_directory"])).glob("release/build/aspeq-*/out/vampire")
    return max(built, key=lambda file: file.stat().st_mtime, default=None) or sys.exit("build aspeq, or give --vampire")


def summarise(peer: str, results: dict[str, list[Run]]) -> None:
    for index, name in enumerate(["aspeq", peer]):
        print(f"{name} solved {sum(runs[index].outcome == 'solved' for runs in results.values())} of {len(results)}")
    both = {name: runs for name, runs in results.items() if all(run.outcome == "solved" for run in runs)}
    if not both:
        sys.exit("no case was solved by both")
    ours, theirs = (statistics.median(runs[index].seconds for runs in both.values()) for index in (0, 1))
    medians = f"aspeq {ours:.3f} s, {peer} {theirs:.3f} s, ratio {theirs / ours:.1f}"
    print(f"median on the {len(both)} that both solved: {medians}")
    ratios = {name: other.seconds / own.seconds for name, (own, other) in both.items()}
    worst = min(ratios, key=ratios.__getitem__)
    print(f"lowest ratio: {ratios[worst]:.2f} on {worst}")
    print(f"cases on which aspeq is more than twice as slow: {sum(ratio < 0.5 for ratio in ratios.values())}")


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("mode", choices=["falsify", "prove"])
    parser.add_argument("folders", nargs="*", type=Path, default=[ROOT / "fixtures"], help="default: the fixtures")
    parser.add_argument("--aspeq", type=os.path.abspath, default=str(ROOT / "target/release/aspeq"))
    parser.add_argument("--vampire", type=Path, help="default: the one that is built into aspeq")
    parser.add_argument("--limit", type=float, default=10, help="seconds for each run (default: %(default)s)")
    parser.add_argument("--repeat", type=int, default=3, help="runs of a solved case (default: %(default)s)")
    parser.add_argument("--no-helpers", action="store_true", help="withhold helper.po from both provers")
    parser.add_argument("--anthem-flags", default=f"--prover-cores={os.cpu_count()}", help="default: %(default)s")
    return parser.parse_args()


def main() -> None:
    options = arguments()
    peer, wanted = ("anthem-cx", "different") if options.mode == "falsify" else ("anthem", "equivalent")
    for program in (options.aspeq, peer):
        if not shutil.which(program):
            sys.exit(f"{program} was not found: bench/peers.sh fetches and builds what is needed")
    cases = [Case(file.parent) for folder in options.folders for file in sorted(folder.rglob("expect"))]
    results: dict[str, list[Run]] = {}
    with tempfile.TemporaryDirectory() as scratch:
        if options.mode == "prove":
            shutil.copy(options.vampire or built_in_vampire(), Path(scratch, "vampire"))
            os.environ["PATH"] = scratch + os.pathsep + os.environ["PATH"]
        print(f"{'aspeq':22}{peer:22}case")
        for case in (case for case in cases if case.expected() == wanted):
            name = "/".join(case.folder.resolve().parts[-2:])
            results[name] = measure(contenders(case, Path(scratch), options), case, options)
            print(*results[name], name, sep="   ", flush=True)
    summarise(peer, results)


if __name__ == "__main__":
    main()

"""The random-pair guard: checks aspeq's verdicts on generated pairs against brute force. See docs/guard.md."""

import argparse
import contextlib
import itertools
import multiprocessing
import os
import re
import resource
import shlex
import sys
import time
from collections import Counter
from collections.abc import Iterator
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from pathlib import Path

import trial
from pairs import Pair, generate
from shrink import shrink
from trial import Setup, Trial

SEEDS_PER_RUN = 10_000_000


def options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 tests/guard", description=__doc__)

    def add(name: str, kind: type, default: object, meaning: str) -> None:
        variable = "GUARD_" + name.upper().replace("-", "_")
        explained = f"{meaning} (${variable}, default {default!r})"
        parser.add_argument(f"--{name}", type=kind, default=os.environ.get(variable, default), help=explained)

    add("aspeq", Path, "target/release/aspeq", "the binary under test")
    add("pairs", int, 300, "go on until so many pairs are checked")
    add("seconds", float, 0, "and until so much time has passed")
    add("seed", int, 0, "runs with different seeds share no pair")
    add("only", int, None, "check just the pair with this number")
    add("construct", str, "", "check only pairs that exercise this construct")
    add("jobs", int, os.cpu_count(), "pairs checked at a time")
    add("prove-limit", float, 0.4, "seconds for the prover on each pair; 0 leaves it out")
    add("falsify-limit", float, 0.1, "seconds for the falsifier on each pair; 0 leaves it out")
    add("flags", str, "", "more flags for aspeq, such as '--prover vampire'")
    add("failures", Path, "target/guard", "the folder that receives each failing pair")
    add("shrink", int, 150, "attempts to make a failing pair smaller")
    add("most-failures", int, 20, "stop after so many failing pairs")
    add("keep", str, "", "also write the pairs with this outcome there, such as 'no difference found/unknown'")
    return parser.parse_args()


def check_in_child(pair: Pair, seed: int, setup: Setup, results: Connection) -> None:
    """Sends True once the pair has proved usable, and then its trial."""
    resource.setrlimit(resource.RLIMIT_DATA, (8 << 30, 8 << 30))
    if search := trial.first_look(pair, seed):
        results.send(True)
        # A counterexample with too many answer sets to list leaves the pair unfinished.
        with contextlib.suppress(OverflowError):
            results.send(trial.run(pair, search, setup))


def trials(pairs: Iterator[tuple[int, Pair]], setup: Setup, jobs: int) -> Iterator[tuple[int, Pair, Trial | None]]:
    """Checks each usable pair in a process of its own. The trial is None if clingo did not get through it."""
    forking = multiprocessing.get_context("fork")
    running: dict[Connection, tuple[BaseProcess, int, Pair, list[object]]] = {}
    while True:
        for seed, pair in itertools.islice(pairs, jobs - len(running)):
            receiver, sender = forking.Pipe(duplex=False)
            child = forking.Process(target=check_in_child, args=(pair, seed, setup, sender), daemon=True)
            child.start()
            sender.close()
            running[receiver] = (child, seed, pair, [])
        if not running:
            return
        ready = wait(list(running))
        for receiver in [receiver for receiver in running if receiver in ready]:
            process, seed, pair, messages = running[receiver]
            try:
                messages.append(receiver.recv())
            except EOFError:
                process.join()
                del running[receiver]
                if messages:
                    yield seed, pair, messages[-1] if isinstance(messages[-1], Trial) else None


def minimise(seed: int, pair: Pair, outcome: Trial, setup: Setup, attempts: int) -> tuple[Pair, Trial]:
    """A smaller pair on which the same command has a fault and the same verdict."""
    command = outcome.faults[0].split()[0]
    alone = Setup(setup.aspeq, {command: setup.limits[command]}, setup.flags)
    failing = [outcome]

    def still_fails(candidate: Pair) -> bool:
        for _, _, again in trials(iter([(seed, candidate)]), alone, 1):
            if again and again.faults and again.verdicts[command] == outcome.verdicts[command]:
                failing.append(again)
                return True
        return False

    return shrink(pair, still_fails, attempts), failing[-1]


def save(pair: Pair, outcome: Trial, folder: Path) -> None:
    pair.write(folder)
    why = f"The sides differ on: {outcome.witness}" if outcome.witness else "No difference is known."
    (folder / "expect").write_text(f"{'different' if outcome.witness else 'open'}\n{why}\n")


class Tally:
    def __init__(self) -> None:
        self.checked = 0
        self.failed = 0
        self.unfinished = 0
        self.verdicts: Counter[tuple[str, str, str]] = Counter()
        self.constructs: Counter[tuple[str, str]] = Counter()
        self.refusals: Counter[str] = Counter()

    def add(self, pair: Pair, outcome: Trial) -> None:
        self.checked += 1
        self.failed += bool(outcome.faults)
        self.verdicts.update((command, truth(outcome), verdict) for command, verdict in outcome.verdicts.items())
        proved = outcome.verdicts.get("prove") == "equivalent"
        column = "differ" if outcome.witness else "proved" if proved else "open"
        self.constructs.update((construct, column) for construct in set(pair.constructs))
        if outcome.refusal:
            self.refusals[re.sub(r"^\S+:\d+\S* ", "", outcome.refusal)] += 1

    def show(self, seconds: float) -> None:
        columns = ("differ", "proved", "open")
        print(f"\n{'construct':22}" + "".join(f"{column:>8}" for column in columns))
        for construct in sorted({construct for construct, _ in self.constructs}):
            print(f"{construct:22}" + "".join(f"{self.constructs[construct, column]:8}" for column in columns))
        print()
        for (command, known, verdict), count in sorted(self.verdicts.items()):
            print(f"{count:7}  {command:8} {known:20} {verdict}")
        for refusal, count in self.refusals.most_common(5):
            print(f"{count:7}  refused: {refusal}")
        print(f"\n{self.checked} pairs in {seconds:.0f} s; clingo did not finish {self.unfinished} more")
        print(f"guard: {self.checked - self.failed} passed, {self.failed} failed, {self.unfinished} skipped")

    def silent_commands(self, setup: Setup) -> list[str]:
        """The commands that never gave their verdict, so that the run has shown nothing about them."""
        given = {(command, verdict) for command, _, verdict in self.verdicts}
        wanted = {"prove": "equivalent", "falsify": "different"}
        return [command for command in setup.limits if (command, wanted[command]) not in given]


def truth(outcome: Trial) -> str:
    return "sides differ" if outcome.witness else "no difference found"


def main() -> int:
    chosen = options()
    if not os.access(chosen.aspeq, os.X_OK):
        sys.exit(f"{chosen.aspeq} is not there: build it, or name it with --aspeq")
    limits = {"prove": chosen.prove_limit, "falsify": chosen.falsify_limit}
    limits = {command: limit for command, limit in limits.items() if limit}
    setup = Setup(chosen.aspeq.resolve(), limits, shlex.split(chosen.flags))
    tally, start = Tally(), time.monotonic()

    def wanted(seed: int) -> bool:
        if seed % SEEDS_PER_RUN == 20_000 and not tally.checked:
            sys.exit(f"no usable pair exercises {chosen.construct!r}")
        unfinished = tally.checked < chosen.pairs or time.monotonic() - start < chosen.seconds
        return bool(unfinished and tally.failed < chosen.most_failures)

    seeds = itertools.takewhile(wanted, itertools.count(chosen.seed * SEEDS_PER_RUN))
    pairs = ((seed, generate(seed)) for seed in (seeds if chosen.only is None else [chosen.only]))
    relevant = ((seed, pair) for seed, pair in pairs if not chosen.construct or chosen.construct in pair.constructs)
    for seed, pair, outcome in trials(relevant, setup, chosen.jobs):
        if outcome is None:
            tally.unfinished += 1
            continue
        tally.add(pair, outcome)
        folder = chosen.failures / f"pair-{seed}"
        if outcome.faults:
            pair, outcome = minimise(seed, pair, outcome, setup, chosen.shrink)
        if outcome.faults or chosen.keep in (f"{truth(outcome)}/{verdict}" for verdict in outcome.verdicts.values()):
            save(pair, outcome, folder)
        for fault in outcome.faults:
            print(f"{folder}: {fault}", flush=True)
    tally.show(time.monotonic() - start)
    if chosen.only is None and not tally.failed and (silent := tally.silent_commands(setup)):
        sys.exit(f"{' and '.join(silent)} decided no pair, so nothing was tested")
    return 1 if tally.failed or tally.unfinished > tally.checked / 20 else 0


if __name__ == "__main__":
    sys.exit(main())

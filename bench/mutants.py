#!/usr/bin/env python3
"""Mutates encodings and counts the mutants that aspeq refutes. Needs `pip install clingo`.

A mutant drops a literal, swaps two variables, flips a comparison or a `not`, or shifts a constant by one.
Mutants that clingo finds unsafe are left out. Those that survive the first second go to the prover, and those
that it cannot prove equivalent get the long search. What survives that is listed.
"""

import argparse
import itertools
import json
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from clingo import Control, Number, SymbolType
from clingo.ast import AST, ASTSequence, ASTType, ComparisonOperator, Sign, parse_string

ROOT = Path(__file__).resolve().parent.parent
FLIPS = {
    ComparisonOperator.Equal: [ComparisonOperator.NotEqual],
    ComparisonOperator.NotEqual: [ComparisonOperator.Equal, ComparisonOperator.LessThan],
    ComparisonOperator.LessThan: [ComparisonOperator.LessEqual, ComparisonOperator.GreaterThan],
    ComparisonOperator.LessEqual: [ComparisonOperator.LessThan, ComparisonOperator.GreaterEqual],
    ComparisonOperator.GreaterThan: [ComparisonOperator.GreaterEqual, ComparisonOperator.LessThan],
    ComparisonOperator.GreaterEqual: [ComparisonOperator.GreaterThan, ComparisonOperator.LessEqual],
}


@dataclass(frozen=True)
class Mutant:
    kind: str
    line: int
    statement: str
    program: str


def local_changes(node: AST) -> Iterator[tuple[str, AST]]:
    """The mutations of `node` itself."""
    for key in sorted({"body", "condition"} & set(node.child_keys)):
        literals = list(getattr(node, key))
        for at in range(len(literals)):
            yield "drop", node.update(**{key: literals[:at] + literals[at + 1 :]})
    if node.ast_type == ASTType.Literal and node.atom.ast_type == ASTType.SymbolicAtom:
        yield "not", node.update(sign=Sign.Negation if node.sign == Sign.NoSign else Sign.NoSign)
    if node.ast_type == ASTType.Guard:
        for flipped in FLIPS[ComparisonOperator(node.comparison)]:
            yield "comparison", node.update(comparison=flipped)
    if node.ast_type == ASTType.SymbolicTerm and node.symbol.type == SymbolType.Number:
        for step in (-1, 1):
            yield "constant", node.update(symbol=Number(node.symbol.number + step))
    if node.ast_type == ASTType.Function:
        terms = list(node.arguments)
        named = [at for at, term in enumerate(terms) if term.ast_type == ASTType.Variable and term.name != "_"]
        for first, second in itertools.pairwise(named):
            swapped = terms.copy()
            swapped[first], swapped[second] = terms[second], terms[first]
            yield "swap", node.update(arguments=swapped)


def changes(node: AST) -> Iterator[tuple[str, AST]]:
    """`node` with one mutation anywhere inside it."""
    yield from local_changes(node)
    for key in node.child_keys:
        child = getattr(node, key)
        if isinstance(child, ASTSequence):
            items = list(child)
            for at, item in enumerate(items):
                for kind, changed in changes(item):
                    yield kind, node.update(**{key: [*items[:at], changed, *items[at + 1 :]]})
        elif child is not None:
            for kind, changed in changes(child):
                yield kind, node.update(**{key: changed})


def is_safe(statement: str, placeholders: list[str]) -> bool:
    # Without a value, arithmetic on a placeholder is undefined, and clingo drops the statement unchecked.
    control = Control([f"--const={name}=1" for name in placeholders], logger=lambda _code, _message: None)
    try:
        control.add("unused", [], statement)
        control.ground()
    except RuntimeError:
        return False
    return True


def mutants(encoding: Path, guide: Path) -> list[Mutant]:
    placeholders = re.findall(r"input: (\w+) -> integer", guide.read_text())
    nodes: list[AST] = []
    parse_string(encoding.read_text(), nodes.append)
    nodes = [node for node in nodes if node.ast_type in (ASTType.Rule, ASTType.Minimize)]
    lines = [str(node) for node in nodes]
    found: dict[str, Mutant] = {}
    for at, node in enumerate(nodes):
        for kind, changed in changes(node):
            text = str(changed)
            if text != lines[at] and is_safe(text, placeholders):
                program = "\n".join([*lines[:at], text, *lines[at + 1 :]])
                found.setdefault(program, Mutant(kind, node.location.begin.line, text, program))
    return list(found.values())


def encodings() -> dict[str, tuple[Path, Path]]:
    small = {it.stem: (it, it.with_suffix(".ug")) for it in sorted((ROOT / "bench/encodings").glob("*.lp"))}
    large = {it.name: (it / "left.lp", it / "guide.ug") for it in sorted((ROOT / "fixtures/realistic").iterdir())}
    return small | large


def fate(mutant: Mutant, encoding: Path, guide: Path, options: argparse.Namespace) -> str:
    with tempfile.TemporaryDirectory() as folder:
        right = Path(folder) / "mutant.lp"
        right.write_text(mutant.program)
        for command, limit, decisive in (("falsify", 1, "1 s"), ("prove", options.prove, ""), ("falsify", 10, "10 s")):
            words = [options.aspeq, command, encoding, right, guide, "--format", "json", "--time-limit", str(limit)]
            words += ["--jobs", str(options.jobs)]
            report = json.loads(subprocess.run(words, capture_output=True, check=False).stdout)
            if report["verdict"] == "error":
                sys.exit(f"{encoding}: {mutant.statement}: {report['reason']}")
            if report["verdict"] != "unknown":
                return decisive if report["verdict"] == "different" else "proved"
    return "survived"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="the encodings to mutate (default: all)")
    parser.add_argument("--aspeq", default=ROOT / "target/release/aspeq")
    parser.add_argument("--most", type=int, default=60, help="mutants of one encoding, drawn with a fixed seed")
    parser.add_argument("--prove", type=int, default=3, help="seconds for proving a survivor equivalent")
    parser.add_argument("--jobs", type=int, default=1, help="cores for each run")
    options = parser.parse_args()
    columns = ("1 s", "10 s", "proved", "survived")
    print(f"{'':16}{'mutants':>9}" + "".join(f"{column:>9}" for column in columns))

    def row(name: str, tally: Counter[str]) -> None:
        print(f"{name:16}{tally.total():9}" + "".join(f"{tally[column]:9}" for column in columns), flush=True)

    total: Counter[str] = Counter()
    for name, (encoding, guide) in encodings().items():
        if options.names and name not in options.names:
            continue
        everyone = mutants(encoding, guide)
        chosen = sorted(random.Random(0).sample(everyone, min(options.most, len(everyone))), key=lambda it: it.line)
        fates = [(mutant, fate(mutant, encoding, guide, options)) for mutant in chosen]
        tally = Counter(outcome for _, outcome in fates)
        row(name, tally)
        total += tally
        for mutant, outcome in fates:
            if outcome in ("10 s", "survived"):
                print(f"    {outcome:9}line {mutant.line}, {mutant.kind}: {mutant.statement}", flush=True)
    row("total", total)


if __name__ == "__main__":
    main()

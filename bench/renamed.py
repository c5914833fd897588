"""Proves each program of the clingo-sys package equivalent to a disguised copy of itself.

The copy has its variables and private predicates renamed, and its rules and body literals shuffled. PyPI's clingo
writes it. The guide is inferred: the outputs are what `#show` names, or else the predicates that keep their names.
"""

import argparse
import json
import random
import re
import statistics
import subprocess
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from clingo.ast import AST, ASTType, Transformer, parse_files

Signature = tuple[str, int]
MOVABLE = (ASTType.Rule, ASTType.Minimize, ASTType.External, ASTType.Edge, ASTType.Heuristic)


def functions(term: AST) -> Iterator[AST]:
    """The atoms that `term` stands for, without their classical negation."""
    if term.ast_type == ASTType.Function:
        yield term
    elif term.ast_type == ASTType.UnaryOperation:
        yield from functions(term.argument)
    elif term.ast_type == ASTType.Pool:
        for alternative in term.arguments:
            yield from functions(alternative)


def heads(statement: AST) -> Iterator[Signature]:
    if statement.ast_type != ASTType.Rule:
        return
    head = statement.head
    elements = [head] if head.ast_type == ASTType.Literal else head.elements
    for element in elements:
        element = element.condition if element.ast_type == ASTType.HeadAggregateElement else element
        literal = element.literal if element.ast_type == ASTType.ConditionalLiteral else element
        if literal.sign == 0 and literal.atom.ast_type == ASTType.SymbolicAtom:
            yield from ((function.name, len(function.arguments)) for function in functions(literal.atom.symbol))


def private_predicates(statements: list[AST]) -> list[Signature]:
    defined = sorted({signature for statement in statements for signature in heads(statement)})
    shown = {(it.name, it.arity) for it in statements if it.ast_type == ASTType.ShowSignature}
    return [signature for signature in defined if signature not in shown] if shown else defined[1::2]


class Disguise(Transformer):
    def __init__(self, privates: list[Signature], rng: random.Random) -> None:
        numbers = rng.sample(range(len(privates)), len(privates))
        self.names = {signature: f"renamed{number}" for signature, number in zip(privates, numbers, strict=True)}
        self.variables = {"_": "_"}
        self.rng = rng

    def statement(self, statement: AST) -> AST:
        self.variables = {"_": "_"}
        if "body" in statement.child_keys:
            statement = statement.update(body=self.rng.sample(list(statement.body), len(statement.body)))
        return self.visit(statement)

    def visit_Variable(self, variable: AST) -> AST:
        return variable.update(name=self.variables.setdefault(variable.name, f"V{len(self.variables)}"))

    def visit_SymbolicAtom(self, atom: AST) -> AST:
        return atom.update(symbol=self.predicate(self.visit(atom.symbol)))

    def predicate(self, term: AST) -> AST:
        if term.ast_type == ASTType.UnaryOperation:
            return term.update(argument=self.predicate(term.argument))
        if term.ast_type == ASTType.Pool:
            return term.update(arguments=[self.predicate(alternative) for alternative in term.arguments])
        return term.update(name=self.names.get((term.name, len(term.arguments)), term.name))


def disguised(path: Path, rng: random.Random) -> str:
    statements: list[AST] = []
    parse_files([str(path)], statements.append, logger=lambda _code, _message: None)
    disguise = Disguise(private_predicates(statements), rng)
    rewritten = [disguise.statement(it) for it in statements if it.ast_type not in (ASTType.Comment, ASTType.Program)]
    rules = [it for it in rewritten if it.ast_type in MOVABLE]
    rest = [it for it in rewritten if it.ast_type not in MOVABLE]
    return "".join(f"{statement}\n" for statement in rest + rng.sample(rules, len(rules)))


def programs() -> list[Path]:
    command = ["cargo", "metadata", "--locked", "--format-version=1"]
    packages = json.loads(subprocess.check_output(command, cwd=Path(__file__).parent))["packages"]
    manifest = next(package["manifest_path"] for package in packages if package["name"] == "clingo-sys")
    return sorted(Path(manifest).parent.rglob("*.lp"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--aspeq", default="target/release/aspeq")
    parser.add_argument("--limit", default="10", help="seconds for each program")
    parser.add_argument("--seed", default="0")
    parser.add_argument("--keep", type=Path, help="a folder for the copies that are not proved")
    chosen = parser.parse_args()

    def prove(left: Path, right: Path) -> Any:
        line = [chosen.aspeq, "prove", str(left), str(right), "--format=json", "--quiet", "--time-limit", chosen.limit]
        return json.loads(subprocess.run(line, stdout=subprocess.PIPE, check=False).stdout)

    refusals: Counter[str] = Counter()
    times, found = [], programs()
    for number, path in enumerate(found):
        if (report := prove(path, path))["verdict"] == "error":
            refusals[re.sub(r"^\S+:\d+\S* ", "", report["reason"])[:70]] += 1
            continue
        with tempfile.TemporaryDirectory() as folder:
            copy = Path(folder, "copy.lp")
            copy.write_text(disguised(path, random.Random(f"{chosen.seed} {number}")))
            start = time.monotonic()
            if (report := prove(path, copy))["verdict"] == "equivalent":
                times.append(time.monotonic() - start)
                continue
            print(f"{path}: {report['verdict']}: {report['reason']}", flush=True)
            if chosen.keep:
                chosen.keep.mkdir(parents=True, exist_ok=True)
                (chosen.keep / f"{number}-{path.name}").write_text(f"% {path}\n{copy.read_text()}")

    for reason, count in refusals.most_common():
        print(f"{count:5} refused: {reason}")
    accepted = len(found) - refusals.total()
    print(f"{len(found)} programs, {accepted} accepted, {len(times)} proved ({len(times) / max(accepted, 1):.1%})")
    if times:
        print(f"median {statistics.median(times):.3f} s, longest {max(times):.2f} s")


if __name__ == "__main__":
    main()

"""Brute force through PyPI's clingo, which shares no code with aspeq: solve both programs on many small inputs."""

import itertools
import random
import re
from collections.abc import Iterator
from dataclasses import dataclass

from bodies import INTEGERS, SYMBOLS
from clingo import Control, Symbol, SymbolType, parse_term
from clingo.ast import AST, ASTType, Transformer, parse_string
from pairs import Pair
from programs import INPUTS

AnswerSet = frozenset[Symbol]
VALUES = [*INTEGERS * 4, "-3", "4", "5", *SYMBOLS, "aa", '"a"', "-f(a)", "f(0)", "(0,1)", "(1,)"]


@dataclass(frozen=True)
class Input:
    constants: dict[str, str]
    #: Facts, or under strong equivalence any rules.
    rules: str

    def __str__(self) -> str:
        return "".join(f"#const {name}={value}. " for name, value in self.constants.items()) + self.rules


def behavior(program: str, given: Input, outputs: dict[str, int] | None, limit: int) -> set[AnswerSet] | None:
    """The optimal answer sets, projected to `outputs`; None if there are more than `limit` answer sets.

    Raises RuntimeError if clingo refuses the program.
    """
    # Without preprocessing, since clasp's is known to lose answer sets of some disjunctive programs.
    options = [str(limit + 1), "--warn=none", "--opt-mode=enum", "--eq=0", "--no-gamma"]
    control = Control(options, logger=lambda _code, _message: None)
    shows = "" if outputs is None else "".join(f"#show {name}/{arity}." for name, arity in outputs.items()) + "#show."
    control.add(f"{given}\n{program}\n{shows}")
    control.ground()
    models: list[tuple[list[int], AnswerSet]] = []
    control.solve(on_model=lambda model: models.append((model.cost, frozenset(model.symbols(shown=True)))))
    if len(models) > limit:
        return None
    best = min((cost for cost, _ in models), default=None)
    return {atoms for cost, atoms in models if cost == best}


def in_domain(pair: Pair, given: Input) -> bool:
    return all(behavior(rules, given, {}, 0) is None for rules in (pair.constraints, pair.assumption_program) if rules)


def surplus(pair: Pair, given: Input, limit: int) -> dict[str, set[AnswerSet]] | None:
    """For each side that the direction covers, its answer sets that the other side lacks."""
    outputs = None if pair.strong else pair.outputs
    left = behavior(pair.left, given, outputs, limit)
    right = None if left is None else behavior(pair.right, given, outputs, limit)
    if left is None or right is None:
        return None
    sides = {"left": left - right, "right": right - left}
    sides.pop({"forward": "right", "backward": "left"}.get(pair.direction, ""), None)
    return sides


class Signatures(Transformer):
    """Collects the predicates of a program. A classically negated one counts twice, with and without its sign."""

    def __init__(self, program: str) -> None:
        self.found: set[tuple[str, int]] = set()
        parse_string(program, lambda statement: self.visit_all(statement.unpool()), logger=lambda _code, _message: None)

    def visit_all(self, statements: list[AST]) -> None:
        for statement in statements:
            self.visit(statement)

    def visit_SymbolicAtom(self, atom: AST) -> AST:
        negated = atom.symbol.ast_type == ASTType.UnaryOperation
        function = atom.symbol.argument if negated else atom.symbol
        self.found |= {(sign + function.name, len(function.arguments)) for sign in ("", "-" * negated)}
        return atom


def inputs(pair: Pair, rng: random.Random) -> Iterator[Input]:
    """Endless inputs over universes of one to four values, some of them outside the domain."""
    text = f"{pair.left} {pair.right} {' '.join(pair.formulas)} {pair.assumption_program}"
    used = [(name, arity) for name, arity in INPUTS.items() if re.search(rf"\b{name}\b", text)]
    predicates = sorted(Signatures(f"{pair.left}\n{pair.right}").found) if pair.strong else used
    while True:
        size = rng.choice([1, 2, 2, 3] if pair.strong else [1, 2, 2, 3, 3, 4])
        start = rng.randint(-3, 2)
        universe = [str(start + i) for i in range(size)] if rng.random() < 0.3 else rng.sample(VALUES, size)
        atoms = []
        for name, arity in predicates:
            density = rng.choice([0.2, 0.5, 0.5, 0.9]) / max(1, arity * size / 4)
            rows = itertools.product(universe, repeat=arity)
            atoms += [f"{name}({','.join(row)})" for row in rows if rng.random() < density]
        constants = {name: rng.choice(INTEGERS if name == "n" else VALUES) for name in pair.placeholders}
        yield Input(constants, context(atoms, rng) if pair.strong else "".join(f"{atom}. " for atom in atoms))


def context(atoms: list[str], rng: random.Random) -> str:
    """Facts, and atoms that derive each other in a ring: such rules separate any two programs that can be separated.

    A few free choices try several sets of facts at once.
    """
    rng.shuffle(atoms)
    in_ring, free = rng.choice([0, 0, 2, 2, 3]), rng.randint(0, 4)
    ring, rest = atoms[:in_ring], atoms[in_ring:]
    rules = [f"{head} :- {body}." for head, body in zip(ring, ring[1:] + ring[:1], strict=True)]
    return " ".join(rules + [f"{{{atom}}}." for atom in rest[:free]] + [f"{atom}." for atom in rest[free:]])


class Search:
    """A search for an input on which the sides differ, which can be resumed."""

    def __init__(self, pair: Pair, seed: int) -> None:
        self.pair = pair
        self.inputs = inputs(pair, random.Random(seed))
        self.tried: set[str] = set()
        self.compared = 0
        self.witness: Input | None = None

    def advance(self, count: int) -> None:
        """Compares the sides on up to `count` more inputs, unless a difference is known."""
        goal = self.compared + count
        for given in itertools.islice(self.inputs, 3 * count):
            if self.witness or self.compared == goal:
                return
            if str(given) in self.tried:
                continue
            self.tried.add(str(given))
            if in_domain(self.pair, given) and (sides := surplus(self.pair, given, 70)) is not None:
                self.compared += 1
                self.witness = given if any(sides.values()) else None


def flaw(pair: Pair, given: Input, only_in: str, answer_set: list[str]) -> str | None:
    """Why this is no counterexample, or None if it is one."""
    if sorted(given.constants) != sorted(pair.placeholders):
        return "its constants are not the placeholders"
    if "n" in given.constants and parse_term(given.constants["n"]).type != SymbolType.Number:
        return "n is no integer"
    if not in_domain(pair, given):
        return "it breaks an assumption"
    sides = surplus(pair, given, 20_000)
    if sides is None:
        raise OverflowError("too many answer sets")
    if frozenset(map(parse_term, answer_set)) not in sides.get(only_in, set()):
        return f"{{{', '.join(answer_set)}}} is not an answer set of {only_in} alone"
    return None

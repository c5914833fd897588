"""A pair of programs with its guide and flags, from a seed."""

import random
import re
from dataclasses import dataclass
from pathlib import Path

from bodies import RELATIONS
from dice import Dice, early_index
from programs import INPUTS, PRIVATE_PREFIX, Program

# Each assumption as a formula for aspeq, and as constraints for clingo. The least symbol above the integers is ().
ASSUMPTIONS = [
    ("forall X (p(X) -> exists N$i (X = N$i))", ":- p(X), X >= (). :- p(#inf)."),
    (
        "forall X (p(X) or q(X) -> exists N$i (X = N$i and N$i >= 0))",
        ":- p(X), not 0 <= X < (). :- q(X), not 0 <= X < ().",
    ),
    ("forall X (p(X) -> X > 0)", ":- p(X), X <= 0."),
    ("forall X (p(X) -> q(X))", ":- p(X), not q(X)."),
    ("forall X (not (p(X) and q(X)))", ":- p(X), q(X)."),
    ("exists X p(X)", ":- not p(_)."),
    ("forall X Y (p(X) and p(Y) -> X = Y)", ":- p(X), p(Y), X != Y."),
    ("forall X Y (e(X,Y) -> p(X) and p(Y))", ":- e(X,_), not p(X). :- e(_,Y), not p(Y)."),
    ("forall X Y (e(X,Y) -> e(Y,X))", ":- e(X,Y), not e(Y,X)."),
    ("forall X Y (e(X,Y) -> X < Y)", ":- e(X,Y), X >= Y."),
    ("forall X Y Z (e(X,Y) and e(Y,Z) -> e(X,Z))", ":- e(X,Y), e(Y,Z), not e(X,Z)."),
    ("forall X Y Z (e(X,Y) and e(X,Z) -> Y = Z)", ":- e(X,Y), e(X,Z), Y != Z."),
    ("forall X (p(X) -> exists Y e(X,Y))", ":- p(X), not e(X,_)."),
]
# Assumptions that only a program can state. Some share their private names with the programs under test.
ASSUMPTION_PROGRAMS = [
    "aux1(X,Y) :- e(X,Y). aux1(X,Z) :- aux1(X,Y), e(Y,Z). :- aux1(X,X).",
    "{aux1(X)} :- p(X). :- e(X,Y), aux1(X), aux1(Y). :- e(X,Y), not aux1(X), not aux1(Y).",
    "{aux2}. :- aux2, p(_). :- not aux2, q(_).",
    "q(X) :- p(X). :- q(1).",
    ":- #count{X : p(X)} != 2.",
]
# Mostly false, so that a lemma which is used without proof shows.
LEMMAS = [
    "lemma: forall X (not out(X)).",
    "lemma(forward): forall X (out(X) <-> p(X)).",
    "lemma(backward): forall X (not p(X) and not q(X)).",
    "inductive-lemma: forall N$i (N$i >= 0 -> not out(N$i)).",
    "definition: forall X (mine(X) <-> p(X) and not q(X)). lemma: forall X (not mine(X)).",
]
TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"|:-|:~|\.\.|\*\*|[<>!]=|#?\w+|\s+|.')
INTERCHANGEABLE = [
    RELATIONS,
    ["+", "-", "*", "/", "\\"],
    ["X", "Y", "Z", "_"],
    ["p", "q", "out", "aux1", "aux2"],
    ["#count", "#sum", "#min", "#max"],
    ["#minimize", "#maximize"],
    ["a", "b", "#inf", "#sup", "0"],
]


@dataclass(frozen=True)
class Pair:
    left: str
    right: str
    outputs: dict[str, int]
    placeholders: list[str]
    formulas: list[str]
    assumption_program: str
    #: A program that has an answer set with just the inputs that satisfy `formulas`.
    constraints: str
    helper: str
    direction: str
    strong: bool
    #: What the sides differ in, and what else is special about the pair.
    constructs: list[str]

    def write(self, folder: Path) -> list[str]:
        """Writes the pair as a fixture, and returns the arguments for aspeq, relative to the folder."""
        guide = [f"input: {name}/{arity}." for name, arity in INPUTS.items()]
        guide += [f"input: {name} -> {'integer' if name == 'n' else 'general'}." for name in self.placeholders]
        guide += [f"output: {name}/{arity}." for name, arity in self.outputs.items()]
        guide += [f"assumption: {formula}." for formula in self.formulas]
        flags = ["--dialect", "anthem2"]
        flags += ["--direction", self.direction] * (self.direction != "universal")
        flags += ["--equivalence", "strong"] * self.strong
        files = {"left.lp": self.left, "right.lp": self.right} | ({} if self.strong else {"guide.ug": "\n".join(guide)})
        arguments = [*files, *flags]
        for flag, name, text in (
            ("--assumptions", "assumptions.lp", self.assumption_program),
            ("--helper", "helper.po", self.helper),
        ):
            if text:
                files[name] = text
                arguments += [flag, name]
        folder.mkdir(parents=True, exist_ok=True)
        for name, text in (files | {"flags": " ".join(flags)}).items():
            (folder / name).write_text(text + "\n")
        return arguments


def statements(program: Program) -> list[str]:
    pattern = r"(?::~|#external).*?\]|\S.*?(?<!\.)\.(?!\.)"
    return [statement for rules in program.rules for statement in re.findall(pattern, rules)]


def reword(seed: int, strong: bool, rng: random.Random, dice: Dice, before: list[str]) -> tuple[list[str], list[str]]:
    """The program of `seed` with other wordings at a few forks, and the constructs of those forks."""
    detours: dict[int, int] = {}
    after = before
    wanted = rng.choice([1, 1, 1, 2, 3])
    # Most forks lie in wordings that were not taken, so changing them does nothing.
    for _ in range(12):
        construct = rng.choice(sorted({fork.construct for fork in dice.forks}))
        index, fork = rng.choice([(i, fork) for i, fork in enumerate(dice.forks) if fork.construct == construct])
        others = [way for way in range(fork.ways) if way != fork.taken]
        attempt = detours | {index: others[early_index(rng, len(others))]}
        reworded = statements(Program(Dice(seed, attempt), strong))
        if reworded != after:
            detours, after = attempt, reworded
        if len(detours) == wanted:
            break
    return after, [dice.forks[index].construct for index in detours]


def mutate(rules: list[str], rng: random.Random) -> list[str]:
    """Drops a rule, or changes one token. The result need not be a program."""
    index = rng.randrange(len(rules))
    tokens = TOKEN.findall(rules[index])
    edits: list[tuple[int, str]] = []
    for at, token in enumerate(tokens):
        edits += [(at, rng.choice([t for t in group if t != token])) for group in INTERCHANGEABLE if token in group]
        if token.isdigit():
            edits.append((at, str(abs(int(token) + rng.choice([-1, 1])))))
        elif token == "not":
            edits += [(at, ""), (at, "not not")]
        elif token in (":-", ";", ",") and tokens[at + 1] == " ":
            edits.append((at, f"{token} {rng.choice(['not', 'not not', 's,', 'X != 1,'])}"))
    if not edits or rng.random() < 0.1:
        return rules[:index] + rules[index + 1 :]
    at, tokens[at] = rng.choice(edits)
    return [*rules[:index], "".join(tokens), *rules[index + 1 :]]


def disguise(rules: list[str], rng: random.Random) -> list[str]:
    """Shuffles the rules, and permutes the names of variables and of private predicates."""
    privates = sorted(set(re.findall(rf"{PRIVATE_PREFIX}\d+", " ".join(rules))))
    names = dict(zip(privates, rng.sample(privates, len(privates)), strict=True))
    names |= dict(zip("XYZN", rng.sample("XYZN", 4), strict=True))
    return ["".join(names.get(token, token) for token in TOKEN.findall(rule)) for rule in rng.sample(rules, len(rules))]


def generate(seed: int) -> Pair:
    """One or both programs may be unsafe or malformed: clingo decides."""
    rng = random.Random(f"pair {seed}")
    strong = rng.random() < 0.12
    dice = Dice(seed, {})
    program = Program(dice, strong)
    left = statements(program)
    right, constructs = reword(seed, strong, rng, dice, left) if rng.random() < 0.9 else (left, [])
    if right and (right == left or rng.random() < 0.2):
        right = mutate(right, rng)
        constructs.append("mutation")
    if not strong and rng.random() < 0.4:
        right = disguise(right, rng)
    if rng.random() < 0.5:
        left, right = right, left

    def sometimes(probability: float, construct: str) -> bool:
        happens = not strong and rng.random() < probability
        constructs.extend([construct] * happens)
        return happens

    assumed = rng.sample(ASSUMPTIONS, rng.choice([1, 1, 2])) if sometimes(0.3, "assumption") else []
    programs = ASSUMPTION_PROGRAMS * 2 + [constraints for _, constraints in ASSUMPTIONS]
    placeholders = [] if strong else program.write.placeholders
    return Pair(
        left="\n".join(left),
        right="\n".join(right),
        outputs=program.outputs,
        placeholders=placeholders,
        formulas=[formula for formula, _ in assumed],
        constraints=" ".join(constraints for _, constraints in assumed),
        assumption_program=rng.choice(programs) if sometimes(0.08, "assumption-program") else "",
        helper=rng.choice(LEMMAS) if sometimes(0.04, "lemma") else "",
        direction=rng.choice(["forward", "backward"]) if sometimes(0.2, "direction") else "universal",
        strong=strong,
        constructs=constructs + ["strong"] * strong + ["placeholder"] * bool(placeholders),
    )

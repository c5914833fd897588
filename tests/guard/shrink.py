"""Making a failing pair small enough to read."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from pairs import TOKEN, Pair


def without_a_literal(rule: str) -> Iterator[str]:
    """The rule without one of the stretches between separators. The result need not be a rule."""
    tokens = TOKEN.findall(rule)
    for start, opener in enumerate(tokens):
        if opener not in (":-", ":~", ":", ";", ","):
            continue
        depth = 0
        for end in range(start + 1, len(tokens)):
            depth += (tokens[end] in "({") - (tokens[end] in ")}")
            if depth < 0 or (depth == 0 and tokens[end] in ";,."):
                is_last = depth < 0 or tokens[end] == "."
                yield "".join(tokens[:start] + tokens[end:] if is_last else tokens[: start + 1] + tokens[end + 1 :])
                break


def smaller(pair: Pair) -> Iterator[Pair]:
    """Pairs that are one step simpler, the largest steps first."""
    yield replace(pair, formulas=[], constraints="")
    yield replace(pair, assumption_program="")
    yield replace(pair, helper="")
    left, right = pair.left.splitlines(), pair.right.splitlines()
    rules = list(dict.fromkeys(left + right))
    edits = [(rule, "") for rule in rules] + [(rule, new) for rule in rules for new in without_a_literal(rule)]
    for old, new in edits:
        edited = ["\n".join(filter(None, (new if rule == old else rule for rule in side))) for side in (left, right)]
        yield replace(pair, left=edited[0], right=edited[1])


def shrink(pair: Pair, still_fails: Callable[[Pair], bool], attempts: int) -> Pair:
    position = 0
    for _ in range(attempts):
        candidates = [candidate for candidate in smaller(pair) if candidate != pair]
        if position >= len(candidates):
            break
        if still_fails(candidates[position]):
            pair = candidates[position]
        else:
            position += 1
    return pair

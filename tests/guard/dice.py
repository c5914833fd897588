"""Random decisions that can be replayed with a few of them changed.

A program is written twice from one seed. `either` offers several wordings of the same thing, of which some mean the
same and some only nearly do. The second writing takes another wording at a few such forks, and is otherwise the same.
"""

import random
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class Fork:
    """A call of `either`: the construct that it words, how many wordings it offered, and which was taken."""

    construct: str
    ways: int
    taken: int


class Dice:
    def __init__(self, seed: int, detours: dict[int, int]) -> None:
        """`detours` maps the index of a fork to the wording to take there."""
        self.random = random.Random(seed)
        self.detours = detours
        self.forks: list[Fork] = []

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def pick(self, options: Sequence[T]) -> T:
        return self.random.choice(options)

    def either(self, construct: str, *wordings: str) -> str:
        """One of the wordings. The first is the plain one, and those that mean the same come before the others."""
        taken = early_index(self.random, len(wordings))
        taken = self.detours.get(len(self.forks), taken)
        self.forks.append(Fork(construct, len(wordings), taken))
        return wordings[taken]


def early_index(rng: random.Random, length: int) -> int:
    return int(rng.random() ** 2 * length)

"""Warnings and faults, gathered by kind so that one shared by thousands of ICPs takes one line."""

import sys
from dataclasses import dataclass, field

import pandas as pd

from pricing_lib.errors import raise_any

EXAMPLES_SHOWN = 3


@dataclass
class _Finding:
    count: int = 0
    places: int = 0
    examples: list[str] = field(default_factory=list)

    def add(self, example: str, count: int) -> None:
        self.count += count
        self.places += 1
        if len(self.examples) < EXAMPLES_SHOWN:
            self.examples.append(example)

    def __str__(self) -> str:
        examples = "; ".join([*self.examples, *(["and others"] if self.places > len(self.examples) else [])])
        return f"{self.count:,} ({examples})."


class Findings:
    def __init__(self) -> None:
        self._warnings: dict[str, _Finding] = {}
        self._faults: dict[tuple[str, str], _Finding] = {}
        self._latest: dict[str, str] = {}

    def add(self, kind: str, example: str, count: int = 1) -> None:
        """`kind` names what is counted and what was done about it; `example` says where."""
        self._warnings.setdefault(kind, _Finding()).add(example, count)

    def add_once(self, kind: str, example: str) -> None:
        """For what several measures of one ICP may each come across."""
        if self._latest.get(kind) != example:
            self._latest[kind] = example
            self.add(kind, example)

    def refuse(self, kind: str, example: str, remedy: str, count: int = 1) -> None:
        """Like `add`, for what rules out a result. Reading goes on, so that all faults are told at once."""
        self._faults.setdefault((kind, remedy), _Finding()).add(example, count)

    def absorb(self, other: "Findings") -> None:
        """Take on another's warnings."""
        for kind, theirs in other._warnings.items():
            ours = self._warnings.setdefault(kind, _Finding())
            ours.count += theirs.count
            ours.places += theirs.places
            ours.examples = [*ours.examples, *theirs.examples][:EXAMPLES_SHOWN]

    def raise_faults(self) -> None:
        raise_any([f"{kind}: {finding} {remedy}" for (kind, remedy), finding in self._faults.items()])

    def warnings(self) -> list[str]:
        return [f"{kind}: {finding}" for kind, finding in self._warnings.items()]


def with_warnings(table: pd.DataFrame, warnings: list[str], quiet: bool) -> pd.DataFrame:
    """The table with the warnings in its `attrs`. Unless `quiet`, they also go to standard error."""
    table.attrs["warnings"] = warnings
    for line in [] if quiet else warnings:
        print(f"Warning: {line}", file=sys.stderr)
    return table

"""Lists numbered as people type them. Markdown knows `1.` and `1)`, and a disclosure also has `(a)` and `iv.`."""

import re
from collections.abc import Sequence
from typing import Any

from pricing_lib.publish.blocks import ROMAN, Node, list_label, node

_COUNT = rf"(?:[a-z]|{'|'.join(ROMAN[1:])})"
_LABEL = re.compile(rf"^( *)(\((?:\d{{1,3}}|{_COUNT})\)|{_COUNT}[.)]|\(?[A-Z]\))[ \t]+(?=\S)", re.MULTILINE)
# A label travels through the parser between two characters of private use, behind a number that it knows.
CARRIED_LABEL = re.compile(r"(?:[12]\. )?\ue000(.{1,9})\ue001 ")


def with_known_numbers(text: str) -> str:
    """Only a list that starts at 1 may interrupt a paragraph, so a line that wraps at `(b)` starts none."""

    def known(match: re.Match[str]) -> str:
        is_first = match[2].strip("().").lower() in ("a", "i", "1")
        return f"{match[1]}{1 if is_first else 2}. \ue000{match[2]}\ue001 "

    return _LABEL.sub(known, text)


def as_typed(text: str) -> str:
    """Text in which a label turned out to start no item."""
    return CARRIED_LABEL.sub(r"\1 ", text)


def numbered_lists(labels: Sequence[str], items: Sequence[Node]) -> list[Node]:
    """A list for each run of labels that count up by one. So do labels that are all `1.`, as in Markdown."""
    lists: list[dict[str, Any]] = []
    counts_itself = set(labels) in ({"1."}, {"1)"})
    for label, item in zip(labels, items, strict=True):
        last = lists[-1] if lists else None
        if last and (
            counts_itself or label == list_label(last["pattern"], last["start"] + len(last["body"]))
        ):
            last["body"].append(item)
        else:
            count = label.strip("().")
            if count.isdigit():
                kind, start = "1", int(count)
            elif count in ROMAN and (len(count) > 1 or count == "i"):
                kind, start = "i", ROMAN.index(count)
            else:
                kind, start = "a" if count.islower() else "A", ord(count.lower()) - ord("a") + 1
            lists.append(node("ol", item, pattern=label.replace(count, kind), start=start))
    return [*lists]

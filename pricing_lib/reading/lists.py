"""Lists as people type them: `a, b`, `a; b`, `a, b and c`."""

import re

_SEPARATOR = re.compile(r"[,;\n](?:\s*(?:and|or|&)\s)?|\s(?:and|or|&|\+)\s", re.IGNORECASE)


def split_list(text: str) -> list[str]:
    """The items of a typed list, without empty ones. A space alone does not separate."""
    text = text.strip()
    if text.startswith("[") and text.endswith("]"):
        text = text[1:-1]
    return [item for part in _SEPARATOR.split(text) if (item := part.strip())]

"""Reading a YAML file into a validated form, with the line of each problem."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from functools import reduce
from itertools import pairwise
from operator import getitem
from pathlib import Path
from typing import Annotated, Any, Literal, TypeVar, get_args, get_origin

import yaml
from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError, model_validator

from pricing_lib.errors import InputError, raise_any, suggestion
from pricing_lib.reading.dates import parse_date
from pricing_lib.reading.headings import squashed
from pricing_lib.reading.lists import split_list
from pricing_lib.reading.numbers import parse_number
from pricing_lib.reading.text import read_text

MAX_BYTES = 2 * 2**20
MAX_DEPTH = 20
# Counted after aliases are expanded, so a small file cannot unfold into a huge one.
MAX_VALUES = 200_000

_Loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_RUN_TOGETHER = re.compile(r"[A-Za-z_][\w/*-]*(?::\S| ?=)")
_HASH_IN_VALUE = re.compile(r"[ \w]+:(?: [^\s#\"'{\[][^#]*?(?<! )(?= #\d)| *(?= #[0-9A-Fa-f]{6}\b)) (#\w+).*")
Keys = tuple[str | int, ...]


def _number(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    if (number := parse_number(value)) is None:
        raise ValueError(f'"{value[:80]}" is not a number')
    return number.value


def _day(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    try:
        return parse_date(value, day_first=False)
    except ValueError as error:
        raise ValueError(f'"{value[:80]}" {error}') from None


def one_or_more(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


def typed_list(value: Any) -> Any:
    """A YAML list as it is, or the items of text such as `a, b and c`."""
    return split_list(value) if isinstance(value, str) else one_or_more(value)


Amount = Annotated[float, BeforeValidator(_number)]
Day = Annotated[date, BeforeValidator(_day)]
Names = Annotated[list[str], BeforeValidator(typed_list)]


class Form(BaseModel):
    """A part of a YAML file. `Document.parse` reports the keys that it does not know."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)

    @model_validator(mode="wrap")
    @classmethod
    def _suggest_keys(cls, data: Any, handler: Any) -> Any:
        if isinstance(data, dict):
            known = {form.alias or name: form.annotation for name, form in cls.model_fields.items()}
            # pydantic reports an unknown key with its value, so the suggestion travels as that value.
            data = {
                key: _choice(value, known[key]) if key in known else _hint(str(key), list(known))
                for key, value in data.items()
            }
        return handler(data)


def _choice(value: Any, annotation: Any) -> Any:
    """`pass_through` for `Pass-through`, where that is one of a key's few choices."""
    if not isinstance(value, str):
        return value
    forms = [form for form in (annotation, *get_args(annotation)) if get_origin(form) is Literal]
    choices = (choice for form in forms for choice in get_args(form))
    return next((choice for choice in choices if squashed(str(choice)) == squashed(value[:80])), value)


def _hint(key: str, known: list[str]) -> str:
    return suggestion(key, known) or f" The keys here are {', '.join(known)}."


AnyForm = TypeVar("AnyForm", bound=Form)


@dataclass
class Document:
    """A YAML file's content. Every scalar is text, so `7.10` and `NO` stay as they were written."""

    name: str
    content: Any
    lines: dict[Keys, int]
    # The keys that were given no value.
    blanks: list[Keys] = field(default_factory=list)
    text_lines: list[str] = field(default_factory=list, repr=False)

    def place(self, *keys: str | int) -> str:
        line = next(
            (self.lines[keys[:end]] for end in range(len(keys), 0, -1) if keys[:end] in self.lines), 0
        )
        return ", ".join(filter(None, [self.name, f"line {line}" if line else "", ".".join(map(str, keys))]))

    def at(self, *keys: str | int) -> Any:
        """The content under these keys, or None."""
        return _part(self.content, keys)

    def check_format(self, current: int) -> None:
        written = self.content.get("format", current) if isinstance(self.content, dict) else current
        if str(written) != str(current):
            raise InputError(
                f"{self.place('format')}: this version of linepricing reads format {current}, not {written}."
            )

    def parse(self, form: type[AnyForm], unknown_keys: list[str] | None = None) -> AnyForm:
        """Validate against `form`. Given a list, unknown keys are noted there and do not stop the reading."""
        try:
            return form.model_validate(self.content)
        except ValidationError as error:
            faults = error.errors()
        problems = [f"{self.place(*fault['loc'])}: {_describe(fault)}" for fault in faults]
        if unknown_keys is None or any(fault["type"] != "extra_forbidden" for fault in faults):
            raise InputError(*(unknown_keys or []), *problems)
        unknown_keys += problems
        for *parents, key in (fault["loc"] for fault in faults):
            del reduce(getitem, parents, self.content)[key]
        return self.parse(form, unknown_keys)

    def unfilled(self, parsed: Form) -> list[str]:
        """A message for each name of the user's own that has no value. A known key with none takes its default."""
        return [
            f"{self.place(*keys)}: has no value, so it is left out."
            for keys in self.blanks
            if isinstance(_part(parsed, keys[:-1]), dict)
        ]

    def cut_short(self) -> list[str]:
        """A message for each value, such as `#1f5c4a` or `Feeder #2`, of which YAML takes part for a comment."""
        return [
            f'{self.place(*keys)}: "{match[1]}" is read as a comment. If it is part of the value, put the value in quotes.'
            for keys, line in self.lines.items()
            if keys and (match := _HASH_IN_VALUE.fullmatch("".join(self.text_lines[line - 1 : line])))
        ]

    def keep_whole(self, parsed: Form, is_name: Callable[[str], bool]) -> bool:
        """Mark as one item each name, such as `Smith and Sons`, that was split as a list. Say if any was."""
        found = False
        for keys in self.lines:
            text = _part(self.content, keys)
            items = split_list(text) if isinstance(text, str) else []
            if len(items) > 1 and _part(parsed, keys) == items and is_name(text):
                _part(self.content, keys[:-1])[keys[-1]], found = [text], True
        return found


def _part(whole: Any, keys: Keys) -> Any:
    """What is at these keys in a form or in plain content, or None."""
    for key in keys:
        if isinstance(whole, BaseModel):
            whole = dict(whole).get(str(key))
        elif isinstance(whole, dict):
            whole = whole.get(key)
        else:
            whole = (
                whole[key] if isinstance(whole, list) and isinstance(key, int) and key < len(whole) else None
            )
    return whole


def _describe(fault: Any) -> str:
    match fault["type"]:
        case "extra_forbidden":
            return f"unknown key.{fault['input']}"
        case "missing":
            return "is required."
        case "value_error":
            return f"{fault['ctx']['error']}."
        case "model_type" | "dict_type":
            return "should be keys with values, such as `name: value`."
    given = f', not "{fault["input"][:80]}"' if isinstance(fault["input"], str) else ""
    return f"{fault['msg'].removeprefix('Input ')}{given}."


def read_document(path: Path, name: str | None = None) -> Document:
    name = name or str(path)
    return parse_document(read_yaml_text(path, name), name)


def read_yaml_text(path: Path, name: str) -> str:
    """With plain spaces for the no-break ones that a paste from a web page leaves in indents and after colons."""
    text = unicodedata.normalize("NFC", read_text(path, name, MAX_BYTES))  # as in the tables, for macrons
    return (
        re.sub(r"(?m)(?:^|:)[ \xa0]+", lambda gap: gap[0].replace("\xa0", " "), text)
        if "\xa0" in text
        else text
    )


def parse_document(text: str, name: str) -> Document:
    try:
        _refuse_too_much(text, name)
        root = yaml.compose(text, _Loader)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        where = f", line {mark.line + 1}, column {mark.column + 1}" if mark else ""
        hint = " Indent with spaces, not tabs." if re.search(r"^ *\t", text, re.MULTILINE) else ""
        if "mapping values are not allowed" in str(error):
            hint = hint or " Check the line's indent, and put any text that has a colon in quotes."
        if "another document" in str(error):
            raise InputError(
                f"{name}{where}: a line of --- starts a second document. Delete that line."
            ) from None
        raise InputError(
            f"{name}{where}: is not valid YAML: {getattr(error, 'problem', error)}.{hint}"
        ) from None
    if root is None:
        raise InputError(f"{name}: is empty.")
    document, problems = Document(name, None, {}, text_lines=text.splitlines()), list[str]()
    document.content = _content(root, (), document, problems)
    raise_any(problems)
    return document


def _refuse_too_much(text: str, name: str) -> None:
    """Checked on the event stream, because building a very deep tree overflows the parser's stack."""
    depth = values = 0
    for event in yaml.parse(text, _Loader):
        depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
        values += isinstance(event, yaml.NodeEvent)
        if values > MAX_VALUES:
            raise InputError(f"{name}: has more than the limit of {MAX_VALUES:,} keys and values.")
        if depth > MAX_DEPTH:
            raise InputError(f"{name}: is nested deeper than the limit of {MAX_DEPTH} levels.")


def _content(node: yaml.Node, keys: Keys, document: Document, problems: list[str]) -> Any:
    document.lines.setdefault(keys, node.start_mark.line + 1)
    if len(keys) > MAX_DEPTH or len(document.lines) > MAX_VALUES:
        raise InputError(
            f"{document.name}: its aliases unfold past {MAX_DEPTH} levels or {MAX_VALUES:,} values."
        )
    if isinstance(node, yaml.SequenceNode):
        for first, second in pairwise(node.value if node.flow_style else ()):
            if _is_thousands(first, second) and second.value.startswith("0"):
                problems.append(
                    f"{document.place(*keys)}: {first.value},{second.value} would be read as two items. "
                    "In brackets, write numbers without commas."
                )
        return [_content(item, (*keys, index), document, problems) for index, item in enumerate(node.value)]
    if not isinstance(node, yaml.MappingNode):
        return node.value
    mapping: dict[str, Any] = {}
    for key_node, value in _entries(node, document.text_lines):
        key, line = key_node.value, key_node.start_mark.line + 1
        if not isinstance(key, str):
            problems.append(f"{document.name}, line {line}: a key must be plain text.")
        elif (*keys, key) in document.lines:
            problems.append(f'{document.name}, line {line}: "{key}" is given twice.')
        else:
            document.lines[*keys, key] = line
            if value.value != "" or getattr(value, "style", None):  # a bare `key:` leaves the default
                mapping[key] = _content(value, (*keys, key), document, problems)
            elif node.flow_style and _RUN_TOGETHER.match(key):
                problems.append(
                    f'{document.name}, line {line}: "{key[:80]}" should be like "name: value", with a space.'
                )
            else:
                document.blanks.append((*keys, key))
    return mapping


def _is_thousands(first: yaml.Node, second: yaml.Node) -> bool:
    """Whether only a comma parts two plain scalars that read as one number, such as `1,500`."""
    return (
        isinstance(first.value, str)
        and isinstance(second.value, str)
        and (first.end_mark.line, first.end_mark.column + 1)
        == (second.start_mark.line, second.start_mark.column)
        and bool(re.search(r"\d$", first.value) and re.match(r"\d{3}(?!\d)", second.value))
    )


def _entries(node: yaml.MappingNode, text_lines: list[str]) -> list[tuple[yaml.Node, yaml.Node]]:
    """In braces a comma ends a value, so YAML takes the rest of `{months: May, Jun}` for a key. Rejoin it."""
    entries: list[tuple[yaml.Node, yaml.Node]] = []
    for key, value in node.value:
        is_bare = node.flow_style and value.value == "" and not getattr(value, "style", None)
        if is_bare and entries and isinstance(key.value, str) and isinstance(entries[-1][1].value, str):
            last_key, last = entries[-1]
            end = key.end_mark
            has_colon = text_lines[end.line][end.column :].lstrip().startswith(":")
            if last.value and not has_colon and not _RUN_TOGETHER.match(key.value):
                text = f"{last.value}{',' if _is_thousands(last, key) else ', '}{key.value}"
                entries[-1] = last_key, yaml.ScalarNode(last.tag, text, last.start_mark, key.end_mark)
                continue
        entries.append((key, value))
    return entries

"""Reading a YAML file into a validated form, with the line of each problem."""

import re
from dataclasses import dataclass
from datetime import date
from functools import reduce
from operator import getitem
from pathlib import Path
from typing import Annotated, Any, TypeVar

import yaml
from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError, model_validator

from pricing_lib.errors import InputError, raise_any, suggestion
from pricing_lib.reading.dates import parse_date
from pricing_lib.reading.lists import split_list
from pricing_lib.reading.numbers import parse_number
from pricing_lib.reading.text import read_text

MAX_BYTES = 2 * 2**20
MAX_DEPTH = 20
# Counted after aliases are expanded, so a small file cannot unfold into a huge one.
MAX_VALUES = 200_000

_Loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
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
            known = [field.alias or name for name, field in cls.model_fields.items()]
            # pydantic reports an unknown key with its value, so the suggestion travels as that value.
            data = {
                key: value if key in known else suggestion(str(key), known) for key, value in data.items()
            }
        return handler(data)


AnyForm = TypeVar("AnyForm", bound=Form)


@dataclass
class Document:
    """A YAML file's content. Every scalar is text, so `7.10` and `NO` stay as they were written."""

    name: str
    content: Any
    lines: dict[Keys, int]

    def place(self, *keys: str | int) -> str:
        line = next(
            (self.lines[keys[:end]] for end in range(len(keys), 0, -1) if keys[:end] in self.lines), 0
        )
        return ", ".join(filter(None, [self.name, f"line {line}" if line else "", ".".join(map(str, keys))]))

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
    text = read_text(path, name, MAX_BYTES)
    try:
        _refuse_deep_nesting(text, name)
        root = yaml.compose(text, _Loader)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        where = f", line {mark.line + 1}, column {mark.column + 1}" if mark else ""
        hint = " Indent with spaces, not tabs." if re.search(r"^ *\t", text, re.MULTILINE) else ""
        raise InputError(
            f"{name}{where}: is not valid YAML: {getattr(error, 'problem', error)}.{hint}"
        ) from None
    if root is None:
        raise InputError(f"{name}: is empty.")
    document, problems = Document(name, None, {}), list[str]()
    document.content = _content(root, (), document, problems)
    raise_any(problems)
    return document


def _refuse_deep_nesting(text: str, name: str) -> None:
    """Checked on the event stream, because building a very deep tree overflows the parser's stack."""
    depth = 0
    for event in yaml.parse(text, _Loader):
        depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
        if depth > MAX_DEPTH:
            raise InputError(f"{name}: is nested deeper than the limit of {MAX_DEPTH} levels.")


def _content(node: yaml.Node, keys: Keys, document: Document, problems: list[str]) -> Any:
    document.lines.setdefault(keys, node.start_mark.line + 1)
    if len(keys) > MAX_DEPTH or len(document.lines) > MAX_VALUES:
        raise InputError(
            f"{document.name}: its aliases unfold past {MAX_DEPTH} levels or {MAX_VALUES:,} values."
        )
    if isinstance(node, yaml.SequenceNode):
        return [_content(item, (*keys, index), document, problems) for index, item in enumerate(node.value)]
    if not isinstance(node, yaml.MappingNode):
        return node.value
    mapping = {}
    for key_node, value in node.value:
        key, line = key_node.value, key_node.start_mark.line + 1
        if not isinstance(key, str):
            problems.append(f"{document.name}, line {line}: a key must be plain text.")
        elif (*keys, key) in document.lines:
            problems.append(f'{document.name}, line {line}: "{key}" is given twice.')
        else:
            document.lines[*keys, key] = line
            if value.value != "" or getattr(value, "style", None):  # a bare `key:` leaves the default
                mapping[key] = _content(value, (*keys, key), document, problems)
    return mapping

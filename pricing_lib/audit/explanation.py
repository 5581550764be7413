"""A figure's formula in words and numbers, followed down to the inputs and their sources."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from html import escape
from typing import NamedTuple

from pricing_lib.audit.names import Names, provenance
from pricing_lib.audit.notation import Formula, Notation
from pricing_lib.audit.steps import LONG_LIST
from pricing_lib.errors import InputError
from pricing_lib.formatting import SHARE, capitalised, counted, decimals_for, quantity
from pricing_lib.model import CaseOrModel, Model, as_model
from pricing_lib.tracing import Figure
from pricing_lib.tracing.graph import ancestry, sensitivities

_MOST_LISTED = 8
_MOST_PARTS = 12
_SIGNIFICANT_DIGITS = 7
# About two lines of a page.
_BRIEF_CHARACTERS = 220


def precise(value: float, unit: str) -> str:
    """A quantity with enough digits to redo the next step on a calculator."""
    shown = abs(value) * (100 if unit == SHARE else 1)
    exponent = int(f"{shown:e}".partition("e")[2])
    most = 2 if unit == "$" and shown >= 1 else min(max(_SIGNIFICANT_DIGITS - 1 - exponent, 2), 9)
    needed = len(f"{shown:.{most}f}".rstrip("0").partition(".")[2])
    if unit.startswith("$") and needed:
        needed = max(needed, 2, decimals_for(unit, value))
    return quantity(value, unit, needed)


def describe(model: Model, figure: Figure | str) -> str:
    """The figure's name in words."""
    return capitalised(Names(model).full(_found(model, figure)))


def working(model: Model, figure: Figure | str) -> tuple[str, str]:
    """The figure's formula in words, and with its numbers. For an input, its source and its value."""
    figure = _found(model, figure)
    if figure.op == "input":
        return provenance(figure), format(figure)
    names = Names(model)
    notations = (Notation(terse, only_what_applies=True) for terse in (False, True))
    whole, terse = (_working(names, notation, figure, quantity) for notation in notations)
    in_words, in_numbers = (
        text if len(text) <= _BRIEF_CHARACTERS else shorter
        for text, shorter in zip(whole, terse, strict=True)
    )
    return in_words, in_numbers


def _found(model: Model, figure: Figure | str) -> Figure:
    if isinstance(figure, Figure):
        return figure
    asked = str(figure).strip()
    if "/" in asked:
        return model[asked]
    # Someone who knows no id will try a figure's name.
    names, wanted = Names(model), asked.casefold().split()
    texts = ((f"{names.full(other)} {other.id}".casefold(), other.id) for other in model.ledger)
    near = sorted((len(text), found) for text, found in texts if all(word in text for word in wanted))
    offer = f" Did you mean {' or '.join(found for _, found in near[:3])}?" if near else ""
    raise InputError(f"{asked}: no such figure. An id is table/row/column, as `calc` lists them.{offer}")


def _working(
    names: Names, notation: Notation, figure: Figure, show: Callable[[float, str], str]
) -> tuple[str, str]:
    formula = notation.formula(figure)
    parts = list(dict.fromkeys(piece for piece in formula if isinstance(piece, Figure)))
    in_words = _filled(formula, dict(zip(parts, names.beside(figure, parts), strict=True)))
    if figure.op == "sum" and len(figure.operands) > LONG_LIST and " summed " in names.summary(figure):
        in_words = names.summary(figure)
    if figure.op == "solved":
        return in_words, show(figure.value, figure.unit)
    values = {part: show(part.value, part.unit) for part in parts}
    values |= {part: format(part) for part in parts if show is quantity and part.places is not None}
    if len(formula) > 1:
        values = {part: f"({text})" if text.startswith("−") else text for part, text in values.items()}
    return in_words, _filled(formula, values)


def _filled(formula: Formula, texts: Mapping[Figure, str]) -> str:
    return "".join(piece if isinstance(piece, str) else texts[piece] for piece in formula)


class Line(NamedTuple):
    """One entry of an explanation. `details` are its formula, or its source. A remark has only a `name`."""

    level: int
    name: str
    value: str = ""
    figure_id: str = ""
    details: tuple[str, ...] = ()


@dataclass(frozen=True, repr=False)
class Explanation:
    """Prints as text, and displays in a notebook."""

    _sections: dict[str, list[Line]]

    def __repr__(self) -> str:
        text = []
        for heading, lines in self._sections.items():
            text += ["", heading] if heading else []
            for line in lines:
                indent = "    " * line.level
                value = f": {line.value}" if line.value else ""
                text.append(
                    f"{indent}{line.name}{value}" + (f"  [{line.figure_id}]" if line.figure_id else "")
                )
                text += [f"{indent}  {detail}" for detail in line.details]
        return "\n".join(text)

    def _repr_html_(self) -> str:
        blocks = []
        for heading, lines in self._sections.items():
            blocks += [f'<div style="margin-top:1em"><em>{escape(heading)}</em></div>'] if heading else []
            for line in lines:
                value = f": <strong>{escape(line.value)}</strong>" if line.value else ""
                code = f" <small><code>{escape(line.figure_id)}</code></small>" if line.figure_id else ""
                details = "".join(f'<div style="opacity:.75">{escape(text)}</div>' for text in line.details)
                style = f"margin:.35em 0 0 {1.5 * line.level}em"
                blocks.append(f'<div style="{style}">{escape(line.name)}{value}{code}{details}</div>')
        # These classes stop MathJax from reading the text between two dollar signs as maths.
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(blocks)}</div>'


def explain(model: CaseOrModel, figure_id: Figure | str, depth: int | None = 2) -> Explanation:
    """How a figure is worked out, what uses it, and which inputs move it most.

    `depth` is how many levels of formulas to open. `None` follows every one down to the inputs.
    """
    model = as_model(model)
    if depth is not None and (not isinstance(depth, int) or depth < 0):
        raise InputError(f"depth: {depth!r} should be a whole number of levels, or None for all of them.")
    figure, explainer = _found(model, figure_id), _Explainer(model)
    sections = {
        "": list(explainer.tree(figure, depth)),
        "Used by": explainer.users(figure),
        "Inputs that move it most, and the effect of a 1% rise in each alone": explainer.movers(figure),
    }
    return Explanation({heading: lines for heading, lines in sections.items() if lines})


class _Explainer:
    def __init__(self, model: Model) -> None:
        self.model, self.names, self.notation = model, Names(model), Notation()

    def tree(self, root: Figure, depth: int | None) -> Iterator[Line]:
        """Each formula is opened once, nearest the top. Short of the inputs, long lists are cut."""
        parts = self.notation.steps.parts
        homes, is_complete = self._homes(root, depth, parts)
        if not is_complete:
            homes, _ = self._homes(root, depth, lambda figure: _largest(parts(figure)))
        waiting: list[tuple[int, Figure | None, Figure | str]] = [(0, None, root)]
        while waiting:
            level, parent, figure = waiting.pop()
            if isinstance(figure, str):
                yield Line(level, figure)
            elif figure.op == "input":
                note = figure.origin.note if figure.origin and homes.get(figure, parent) is parent else ""
                yield self._line(level, figure, f"{capitalised(provenance(figure))}. {note}".strip())
            elif figure not in homes:
                yield self._line(level, figure)
            elif homes[figure] is not parent:
                yield self._line(level, figure, "Worked out elsewhere in this explanation.")
            else:
                formulas = dict.fromkeys(_working(self.names, self.notation, figure, precise))
                yield self._line(level, figure, *(f"= {text}" for text in formulas))
                every = parts(figure)
                shown = every if is_complete else _largest(every)
                if hidden := len(every) - len(shown):
                    waiting.append((level + 1, figure, f"… and {counted(hidden, 'smaller figure')}"))
                waiting += [(level + 1, figure, part) for part in reversed(shown)]

    @staticmethod
    def _homes(
        root: Figure, depth: int | None, parts: Callable[[Figure], list[Figure]]
    ) -> tuple[dict[Figure, Figure | None], bool]:
        """For each figure within reach, the one that it is opened under; and whether that is all of them."""
        homes: dict[Figure, Figure | None] = {}
        frontier: dict[Figure, Figure | None] = {root: None}
        level = 0
        while frontier and level != depth:
            homes |= frontier
            pairs = [(part, figure) for figure in frontier for part in parts(figure) if part not in homes]
            frontier, level = {}, level + 1
            for part, figure in pairs:
                frontier.setdefault(part, figure)
        return homes, all(figure.op == "input" for figure in frontier)

    def users(self, figure: Figure) -> list[Line]:
        carriers, users = {figure}, []
        for other in ancestry(self.model.ledger):
            if not carriers.isdisjoint(other.operands):
                if other.id:
                    users.append(other)
                else:
                    carriers.add(other)
        lines = [self._line(1, user) for user in sorted(users, key=lambda user: user.id)[:_MOST_LISTED]]
        if len(users) > len(lines):
            lines.append(Line(1, f"… and {len(users) - len(lines):,} more"))
        return lines or [Line(1, "No other figure.")]

    def movers(self, figure: Figure) -> list[Line]:
        if figure.op == "input":
            return []
        effects = {source: slope * source.value / 100 for source, slope in sensitivities(figure).items()}
        # Rounded, so that floating-point error neither orders equal effects nor counts as an effect.
        ranked = sorted(effects, key=lambda source: (-float(f"{abs(effects[source]):.9g}"), source.id))
        lines = []
        for source in ranked[:_MOST_LISTED]:
            if abs(effect := effects[source]) > 1e-12 * max(abs(figure.value), 1e-3):
                change = precise(float(f"{abs(effect):.4g}"), figure.unit)
                detail = f"{'Raises' if effect > 0 else 'Lowers'} it by about {change}."
                lines.append(self._line(1, source, f"{detail} {capitalised(provenance(source))}."))
        if any(step.op == "solved" for step in ancestry([figure])):
            lines.append(Line(1, "Effects through a solver or a load flow are not counted here."))
        return lines

    def _line(self, level: int, figure: Figure, *details: str) -> Line:
        name = capitalised(self.names.full(figure))
        return Line(level, name, precise(figure.value, figure.unit), figure.id, details)


def _largest(parts: list[Figure]) -> list[Figure]:
    if len(parts) <= _MOST_PARTS:
        return parts
    return sorted(parts, key=lambda part: -abs(part.value))[:_MOST_LISTED]

"""One of the model's tables as a reader sees it: with headings and names in words, and its totals."""

from collections.abc import Iterable
from typing import Any

import pandas as pd

from pricing_lib.formatting import words
from pricing_lib.model import Model
from pricing_lib.tracing import Figure
from pricing_lib.tracing.figure import total as sum_of


def readable_table(
    model: Model, name: str, columns: Iterable[str] | None, rows: Iterable[str] | None
) -> pd.DataFrame:
    table = model.ledger.tables[name]
    keys = list(table.rows) if rows is None else [key for key in rows if key in table.rows]
    wanted = [column for column in (table.columns if columns is None else columns) if column != "name"]
    keys = [key for key in keys if any(column in table.rows[key] for column in wanted)]
    names = [model.row_name(name, key) for key in keys]
    # A key such as `return_on_assets` is for typing. A code such as `ND20P` is known to readers.
    if all(words(key) != key for key in keys):
        drawn: dict[str, list[Any]] = {
            "Name" if table.key == "code" else words(table.key): [
                shown or words(key) for key, shown in zip(keys, names, strict=True)
            ]
        }
    else:
        names = ["" if shown == key else shown for key, shown in zip(keys, names, strict=True)]
        drawn = {words(table.key): list(map(words, keys)), "Description": names}
    for column in wanted:
        if keys == [f"{figure:.10g}" for figure in table.figures(column).values()]:
            drawn.pop(words(table.key), None)  # such as a size, and the same size as a number
        cells = (table.rows[key].get(column) for key in keys)
        label = table.column_label(column)
        drawn[words(column) if label in drawn else label] = [
            words(cell) if isinstance(cell, str) else cell for cell in cells
        ]
    return pd.DataFrame(drawn, dtype=object)


def column_totals(frame: pd.DataFrame, wanted: bool | Iterable[str]) -> dict[str, Figure]:
    if wanted is False or len(frame) < 2:
        return {}
    columns = {label: [cell for cell in cells if isinstance(cell, Figure)] for label, cells in frame.items()}
    if wanted is True:
        wanted = [label for label, cells in columns.items() if {cell.unit for cell in cells} == {"$"}]
    return {label: sum_of(columns[label]) for label in wanted if columns.get(label)}

"""Reading a case's input tables into figures, each with its unit, source and kind."""

from pathlib import Path

from pricing_lib.case.price_rules import rules_table
from pricing_lib.case.schema import CaseSpec
from pricing_lib.case.table_rules import KINDS, Column, InputTable, Sourced, tidy_unit
from pricing_lib.errors import InputError, suggestion
from pricing_lib.formatting import SHARE, words
from pricing_lib.reading.numbers import Number
from pricing_lib.reading.sheets import TABLE_ENDINGS, Sheet, heading, read_sheet
from pricing_lib.tracing import Figure, Origin, Table

TEXT = "text"
MAX_ROWS = 20_000
# The driver of a pool that is shared in proportion to other charges.
OTHER_CHARGES = "other_charges"
PRICE_PARTS = {part: f"{part}_prices" for part in ("distribution", "transmission", "pass_through")}
PRICE_TABLES = ("prices", "previous_prices", "discounts", "previous_discounts", *PRICE_PARTS.values())

# Columns that describe a row's numbers, and override what case.yaml says of the table.
_ROW_NOTES = ("source", "kind", "note", "unit", "precision")
_KEYS = {
    "pools": "pool",
    "revenue": "line",
    "parameters": "parameter",
    "groups": "code",
    "individuals": "icp",
    "bands": "band",
    "worked_examples": "icp",
    "price_codes": "code",
    "price_weights": "code",
    "generators": "generator",
    "typical_customers": "customer",
    "mixes": "mix",
} | dict.fromkeys(PRICE_TABLES, "code")


def table_columns(spec: CaseSpec, name: str) -> dict[str, Column]:
    """The columns that a table may have: those the library knows, and those case.yaml declares."""
    known = {"name": Column(unit=TEXT)}
    if name == "pools":
        known |= {"amount": Column(unit="$", signed=True), "share": Column(unit=SHARE, exact=True)}
    elif name in ("revenue", "parameters"):
        known["value"] = Column(unit="$" if name == "revenue" else "", signed=True)
    elif name in (*PRICE_TABLES, "price_weights", "mixes"):
        for key, component in spec.price_components.items():
            unit = component.unit if name in PRICE_TABLES else SHARE
            known[key] = Column(unit=unit, label=component.label, exact=True, signed=name != "mixes")
    return known | (spec.tables[name].columns if name in spec.tables else {})


def read_inputs(folder: Path, spec: CaseSpec, blocking: list[str], problems: list[str]) -> dict[str, Table]:
    """Every input table. Faults that leave a number unknown join `blocking`, and the rest `problems`."""
    files: dict[str, list[Path]] = {}
    for path in sorted((folder / "inputs").glob("*")):
        if path.suffix.casefold() in TABLE_ENDINGS and not path.name.startswith((".", "~")):
            files.setdefault(heading(path.stem), []).append(path)
    problems += [
        f"inputs/{paths[0].name}: is not listed under tables in case.yaml, so it would be ignored."
        f"{suggestion(name, spec.tables)}"
        for name, paths in files.items()
        if name not in spec.tables
    ]
    tables = {}
    for name, declared in spec.tables.items():
        paths = files.get(name, [])
        try:
            if len(paths) != 1:
                raise InputError(
                    f"inputs: {' and '.join(path.name for path in paths)} are both the {name} table. Keep one."
                    if paths
                    else f"inputs/{name}.csv: is listed in case.yaml, but there is no such CSV or xlsx file."
                )
            key = declared.key or _KEYS.get(name, "name")
            sheet = read_sheet(paths[0], key, f"inputs/{paths[0].name}")
            tables[name] = _table(sheet, spec, name, key, blocking, problems)
        except InputError as error:
            blocking += error.problems
    return tables | stated_tables(spec)


def _table(
    sheet: Sheet, spec: CaseSpec, name: str, key: str, blocking: list[str], problems: list[str]
) -> Table:
    if len(sheet.rows) > MAX_ROWS:
        raise InputError(f"{sheet.name}: has more than the limit of {MAX_ROWS:,} rows.")
    declared, columns = spec.tables[name], table_columns(spec, name)
    columns.pop(key, None)
    blocking += [
        f'{sheet.name}, column "{column}": unknown column.{suggestion(column, columns)} '
        f"A new one must be listed under tables.{name}.columns in case.yaml. Remarks may go in a column called note."
        for column in sheet.header
        if column not in (key, *columns, *_ROW_NOTES)
    ]
    numeric = {column for column, form in columns.items() if form.unit != TEXT}
    numbers = sheet.numbers({*numeric, "precision"}, blocking)
    labels = {column: form.label or words(column) for column, form in columns.items()}
    table = Table(name, declared.title or words(name), key, labels=labels, file=sheet.name)
    first_lines: dict[str, int] = {}
    for line in sheet.rows:
        row_key = sheet.text(line, key)
        if fault := _key_fault(row_key, first_lines):
            problems.append(f"{sheet.place(line, key)}: {fault}")
            continue
        first_lines[row_key.casefold()] = table.lines[row_key] = line
        row = table.rows[row_key] = {}
        for column, form in columns.items():
            if column not in numeric and (text := sheet.text(line, column)):
                row[column] = text
            elif (number := numbers.get((line, column))) is not None:
                unit = tidy_unit(sheet.text(line, "unit")) or form.unit
                is_exact = form.exact or (name in ("revenue", "parameters") and unit != "$")
                step = numbers.get((line, "precision"), Number(0 if is_exact else number.step, 0)).value
                origin = _cell_origin(sheet, line, form, declared, spec, step, problems)
                row[column] = Figure(number.value, id=f"{name}/{row_key}/{column}", unit=unit, origin=origin)
        if name in ("revenue", "parameters") and sheet.is_blank(line, "value"):
            blocking.append(f"{sheet.place(line, 'value')}: is empty. Give it a number, or delete the row.")
    return table


def _key_fault(key: str, first_lines: dict[str, int]) -> str:
    if not key:
        return "is empty, but every row needs one."
    if key.casefold() in first_lines:
        return f'"{key}" is a duplicate of row {first_lines[key.casefold()]}.'
    if key.casefold().rstrip(":") in ("total", "totals", "grand total", "subtotal", "sum"):
        return f'"{key}" looks like a row of totals, which would be counted twice. Delete it.'
    if "/" in key or "\n" in key or len(key) > 100:
        return f'"{key[:100]}" cannot be part of a figure id. Use up to 100 characters, without "/".'
    return ""


def _cell_origin(
    sheet: Sheet,
    line: int,
    column: Column,
    table: InputTable,
    spec: CaseSpec,
    step: float,
    problems: list[str],
) -> Origin:
    """What the column says comes first, then the row, then the table."""
    kind = column.kind or sheet.text(line, "kind").casefold() or table.kind or _usual_kind(spec)
    note = column.note or sheet.text(line, "note") or table.note
    if kind not in KINDS:
        problems.append(f'{sheet.place(line, "kind")}: "{kind}" should be published, assumed or fitted.')
    elif spec.source and kind != "published" and not note:
        problems.append(f"{sheet.name}, row {line}: an input that is {kind} needs a note giving the reason.")
    source = column.source or sheet.text(line, "source") or table.source
    return Origin(kind, source, note, abs(step) / 2 if kind == "published" else 0.0)


def _usual_kind(spec: CaseSpec) -> str:
    return "published" if spec.source else "assumed"


def individual_rule_name(pool: str, position: int) -> str:
    return f"{pool}_individuals_{position + 1}"


def stated_tables(spec: CaseSpec) -> dict[str, Table]:
    """The numbers written in case.yaml, as tables, so that they have ids like any other input."""
    weights = Table("weights", "Weights of each pool", "pool", "pools", file="case.yaml, pools")
    ramps = Table("ramps", "Diversity ramps", "point", "customers", file="case.yaml, ramps")
    conventions = Table("conventions", "Conventions", "convention", "revenue")

    def put(table: Table, row: str, name: str, cells: dict[str, tuple[float, str]], about: Sourced) -> None:
        origin = Origin(about.kind or _usual_kind(spec), about.source, about.note)
        table.rows[row] = {"name": name}
        for column, (value, unit) in cells.items():
            table.rows[row][column] = Figure(
                value, id=f"{table.name}/{row}/{column}", unit=unit, origin=origin
            )

    for name, pool in spec.pools.items():
        label = pool.label or words(name)
        rules = [(name, label, pool.weights or {OTHER_CHARGES: 1.0})]
        rules += [
            (individual_rule_name(name, position), f"{label}, individual customers", rule.weights)
            for position, rule in enumerate(pool.individuals)
            if rule.weights
        ]
        for row, row_label, shares in rules:
            put(weights, row, row_label, {driver: (share, SHARE) for driver, share in shares.items()}, pool)
    for name, ramp in spec.ramps.items():
        for position, (size, factor) in enumerate(ramp.points, start=1):
            cells = {"size": (size, "kVA"), "factor": (factor, SHARE)}
            put(ramps, f"{name}_{position}", f"{ramp.label or words(name)}, point {position}", cells, ramp)
    days = float((spec.year_end - spec.year_start).days)
    calendar = Sourced(kind="assumed", note="Counted from the calendar.")
    put(conventions, "days", "Days in the pricing year", {"value": (days, "days")}, calendar)
    single = Sourced(kind="assumed", note="A customer is one ICP unless its row says otherwise.")
    put(conventions, "connections", "Connections of one customer", {"value": (1.0, "ICP")}, single)
    limits = rules_table(spec.price_rules, spec.year_start)
    return {table.name: table for table in (weights, ramps, conventions, limits) if table.rows}

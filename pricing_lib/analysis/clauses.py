"""What clauses 2.4.1 to 2.4.5 of the Information Disclosure Determination ask of a pricing methodology."""

from collections.abc import Callable
from datetime import date
from typing import NamedTuple

from pricing_lib.analysis.reasons import PREVIOUS_REVENUE
from pricing_lib.case.folder import STATEMENTS
from pricing_lib.case.own_files import text_files
from pricing_lib.model import Model

DETERMINATION = "Information Disclosure Determination 2012"
_IMPACT = "What the prices mean for customers"
FIRST_YEAR = date(2013, 4, 1)


class Clause(NamedTuple):
    """`section` of the report gives what the clause asks, if `is_supplied` finds what it `needs` in the case."""

    asks: str
    section: str = ""
    is_supplied: Callable[[Model], bool] = lambda _: True
    needs: str = ""


def _has_last_year(model: Model) -> bool:
    return model.has("previous_prices") and "revenue/total/change" in model


def _has_text(*names: str) -> Callable[[Model], bool]:
    return lambda model: set(names) <= text_files(model.case.folder).keys()


def _stated(asks: str, *names: str) -> Clause:
    needs = " and ".join(f"text/{name}.md" for name in names)
    return Clause(asks, "; ".join(STATEMENTS[name] for name in names), _has_text(*names), needs)


CLAUSES = {
    "2.4.1(1)": Clause("How prices are worked out", "all sections"),
    "2.4.1(2)": Clause(
        "Changes in prices and target revenue",
        _IMPACT,
        _has_last_year,
        "previous_prices, and the revenue line previous_target",
    ),
    "2.4.1(3)": _stated(
        "Pricing of non-standard contracts and generation", "non_standard_contracts", "generation"
    ),
    "2.4.1(4)": _stated("Whether and how consumers were consulted", "consultation"),
    "2.4.2": _stated("Notice of a changed method, 20 working days ahead", "method_changes"),
    "2.4.3(1)": Clause("Assumptions and statistics behind each group's prices", "all sections"),
    "2.4.3(2)": _stated("Consistency with the pricing principles", "principles"),
    "2.4.3(3)": Clause("The target revenue", "Revenue requirement"),
    "2.4.3(4)": Clause("The amount of each part of the target", "Revenue requirement"),
    "2.4.3(5)": Clause(
        "The consumer groups, and why and how they are formed",
        "Consumer groups",
        _has_text("groups"),
        "text/groups.md",
    ),
    "2.4.3(6)": Clause(
        "Reasons for price changes, with the amount of each",
        _IMPACT,
        lambda model: model.has("previous_prices") and model.has(PREVIOUS_REVENUE),
        "previous_prices and previous_revenue",
    ),
    "2.4.3(7)": Clause("How the target is shared among groups, and the amounts", "Line charges"),
    "2.4.3(8)": Clause("The share of the target from each price component", "Shares of the target revenue"),
    "2.4.4": _stated("The pricing strategy, if there is one", "strategy"),
    "2.4.5(1)": _stated("The extent and pricing of non-standard contracts", "non_standard_contracts"),
    "2.4.5(2)": _stated("Obligations under them when supply is interrupted", "non_standard_contracts"),
    "2.4.5(3)": _stated("Prices for, and payments to, distributed generation", "generation"),
}

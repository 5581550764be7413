"""What a report says of itself on its cover and in its margins."""

from dataclasses import dataclass
from datetime import timedelta

from pricing_lib import __version__
from pricing_lib.case.case import Case
from pricing_lib.formatting import long_date


@dataclass(frozen=True)
class Cover:
    network: str
    year: str
    period: str
    standing: str
    statement: str
    scenario: str
    description: str
    made_by: str


def cover_of(case: Case) -> Cover:
    spec = case.spec
    if spec.made_up:
        standing = "Made-up network"
        statement = "This network does not exist. Every input is made up, to show the whole method at work."
    elif spec.source:
        standing = "Independent reproduction"
        statement = (
            f"This is an independent reproduction of “{spec.source.title}”, published by {spec.source.publisher}. "
            "The distributor did not prepare, review or endorse it. Its figures are worked out afresh from those "
            "that the original prints, and its words are our own."
        )
    else:
        standing = "Pricing methodology"
        statement = (
            "Every figure in this document is worked out from the inputs that it lists, and can be rerun."
        )
    period = f"{long_date(spec.year_start)} to {long_date(spec.year_end - timedelta(days=1))}"
    return Cover(
        *(spec.network, spec.year, period, standing, statement),
        *(case.scenario, case.description, f"linepricing {__version__}"),
    )

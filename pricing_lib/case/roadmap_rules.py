"""The form of `roadmap` in case.yaml, and of its table of years. docs/roadmap.md describes each key."""

from pydantic import Field

from pricing_lib.case.price_rules import PriceRules
from pricing_lib.reading.documents import Amount, Form

MAX_YEARS = 30


class Destination(PriceRules):
    """Any price rules, in place of the case's own, and the codes to merge: each old one with its new one."""

    merge: dict[str, str] = Field(default={})


class WashUp(Form):
    lag: int = Field(default=2, ge=1, le=10)
    interest: Amount = Field(default=0.0, ge=0, le=1)
    max_revenue_rise: Amount | None = Field(default=None, ge=0, le=1)


class RoadmapRules(Form):
    """`years` counts the case's own as the first."""

    years: int = Field(default=5, ge=1, le=MAX_YEARS)
    max_bill_rise: Amount | None = Field(default=None, ge=0, le=1)
    destination: Destination = Field(default_factory=Destination)
    wash_up: WashUp = Field(default_factory=WashUp)

"""The form of case.yaml. docs/case-format.md leads to each key."""

from datetime import date
from typing import Self

from pydantic import Field, model_validator

from pricing_lib.case.cost_rules import PARTS as PARTS  # the first release's notebooks import it from here
from pricing_lib.case.cost_rules import Generation, LoadFlow, Pool, Rebate, Revenue, TransformerCosts
from pricing_lib.case.driver_rules import Driver, Ramp
from pricing_lib.case.metering_rules import MeteringRules
from pricing_lib.case.price_rules import PriceRules
from pricing_lib.case.table_rules import InputTable, Where
from pricing_lib.case.tariff import PriceComponent, TimeBand
from pricing_lib.reading.documents import Day, Form, Names

FORMAT = 1


class IndividualPrices(Form):
    """Splits a charge by `fixed_share`, or leaves fixed whatever the prices of a `standard_code` do not collect."""

    label: str = ""
    where: Where = Field(default={})
    fixed_share: str = ""
    energy: str = ""
    standard_code: str = ""

    @model_validator(mode="after")
    def _has_one_rule(self) -> Self:
        if bool(self.fixed_share) == bool(self.standard_code):
            raise ValueError("needs either fixed_share or standard_code")
        return self


class DailyTransmission(Form):
    where: Where = Field(default={})
    # Empty means every transmission pool.
    pools: Names = Field(default=[])


class SourceDocument(Form):
    title: str
    publisher: str


class CaseSpec(Form):
    format: int
    network: str = Field(min_length=1, max_length=200)
    year_start: Day = Field(ge=date(1990, 1, 1), le=date(2200, 1, 1))
    source: SourceDocument | None = None
    made_up: bool = False
    tables: dict[str, InputTable]
    revenue: Revenue
    ramps: dict[str, Ramp] = Field(default={})
    drivers: dict[str, Driver] = Field(default={})
    # For an attribute that groups lack: the column counting their connections with each value, or `rest`.
    splits: dict[str, dict[str, str]] = Field(default={})
    pools: dict[str, Pool]
    load_flow: LoadFlow | None = None
    transformer_costs: TransformerCosts | None = None
    generation: Generation = Field(default_factory=Generation)
    rebate: Rebate | None = None
    time_bands: dict[str, TimeBand] = Field(default={})
    price_components: dict[str, PriceComponent]
    individual_prices: list[IndividualPrices] = Field(default=[])
    daily_transmission: list[DailyTransmission] = Field(default=[])
    price_parts_by_cost: bool = False
    price_rules: PriceRules = Field(default_factory=PriceRules)
    metering: MeteringRules = Field(default_factory=MeteringRules)
    # Each disclosure clause, and the sections of the source document that answer it.
    clauses: dict[str, str] = Field(default={})

    @property
    def year_end(self) -> date:
        """The day after the pricing year."""
        start = self.year_start
        is_leap_day = (start.month, start.day) == (2, 29)
        return date(start.year + 1, 3, 1) if is_leap_day else start.replace(year=start.year + 1)

    @property
    def year(self) -> str:
        return f"{self.year_start.year}/{self.year_end.year % 100:02}"

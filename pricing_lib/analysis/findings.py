"""What a compliance test finds."""

from typing import NamedTuple

PASS, FAIL, STATED, MISSING = "pass", "fail", "stated", "missing"
NOT_ASSESSABLE, NOT_APPLICABLE = "not assessable", "not applicable"
NOT_TESTED = "not tested"


class Finding(NamedTuple):
    """`value` should be from `minimum` to `maximum`. `rests_on` is the weakest kind of input behind it."""

    test: str
    subject: str
    verdict: str
    value: float | None = None
    minimum: float | None = None
    maximum: float | None = None
    unit: str = ""
    rests_on: str = ""
    note: str = ""

    def failure(self) -> str:
        """A line for the terminal."""
        if self.value is None:
            return f"{self.test} fails for {self.subject}. {self.note}"
        limit = self.minimum if self.minimum is not None and self.value < self.minimum else self.maximum
        return f"{self.test} fails for {self.subject}: {self.value:,.10g} against {limit:,.10g}, on {self.rests_on} inputs"

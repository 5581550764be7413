"""Any text as a time or a reading gives the right value or a clear error."""

import math
from contextlib import suppress
from datetime import datetime, timedelta

import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pricing_lib import InputError
from pricing_lib.metering.files.checked_rows import Cells
from pricing_lib.metering.files.dates import parse_moment

quickly = settings(max_examples=150)
MOMENTS = st.datetimes(datetime(1990, 1, 1), datetime(2089, 12, 31)).map(
    lambda each: each.replace(second=0, microsecond=0)
)
DATES = st.sampled_from(
    ["%Y-%m-%d", "%d/%m/%Y", "%d.%m.%y", "%d-%b-%y", "%A, %d %B %Y", "%B %d, %Y", "%Y%m%d"]
)
TIMES = st.sampled_from([" %H:%M", "T%H:%M:%S", " %H:%M:%S.000", " %I:%M %p", ", %I:%M:%S%p"])


@quickly
@given(MOMENTS, DATES, TIMES)
def test_a_moment_is_read_back(moment, date, time):
    assert datetime(1970, 1, 1) + timedelta(seconds=parse_moment(f"{moment:{date}{time}}").seconds) == moment


@quickly
@given(MOMENTS, DATES, st.sampled_from([" to 18:00", "-18:00", " x", " " * 70 + "?", ":61", "+99", " 2024"]))
def test_nothing_after_a_moment_is_dropped(moment, date, more):
    with pytest.raises(ValueError, match=r"^is "):
        parse_moment(f"{moment:{date} %H:%M}{more}")


@quickly
@given(st.text("0123456789/-.:, TZAPM+JUNE٣\n", max_size=24))
def test_other_text_is_a_moment_or_says_why_not(text):
    try:
        outcome = f"is in {1970 + parse_moment(text).day // 365.25:.0f}"
    except ValueError as error:
        outcome = str(error)
    assert outcome.startswith(("is ", "has ", "names "))


def reading(text):
    values = Cells(pa.record_batch({"kwh": [text]}), 0, str).quantities("kwh", signed=True)
    return math.nan if values is None else values[0]


@quickly
@given(st.decimals(-(10**7), 10**7, places=3), st.sampled_from(["{}", "{:,}", " {:+} ", "{:E}", '="{}"']))
def test_a_reading_is_read_back(number, spelling):
    assert reading(spelling.format(number)) == float(number)


@quickly
@given(st.text("0123456789.,-+eE_ x%", min_size=1, max_size=8))
def test_other_text_is_the_number_that_it_shows_or_is_refused(text):
    with suppress(InputError):
        value, bare = reading(text), text.replace(",", "").replace(" ", "")
        assert math.isnan(value) if bare in ("", "-") else abs(value) == abs(float(bare.strip("+-")))

"""Files with status R and X give what the corrected data alone gives."""

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pricing_lib import InputError, profile, volumes

from .meter_files import A, B, C, eiep1, eiep3, flat, model_of, warned

DAY = flat("2023-06-13")


def measured(path):
    return profile(model_of("eil-2023"), path, quiet=True)


def on_stream(readings, register):
    return [each._replace(register=register) for each in readings]


def histories(record):
    """An initial file and its corrections, each with a status, a place among the file names and records."""
    files = st.tuples(st.sampled_from("RXX"), st.integers(0, 9), st.lists(record, min_size=1, max_size=4))
    return st.lists(files, min_size=2, max_size=4).map(lambda each: [("I", *each[0][1:]), *each[1:]])


def replayed(folder, history, write, owner):
    """Writes the files and the corrected data. A record is what it is for, and then its kWh."""
    (folder / "sent").mkdir()
    standing = {}
    for day, (status, name, records) in enumerate(history, start=1):
        records = dict(records)
        write(folder / "sent" / f"{name}-{day}", records, status, f"{day:02}/07/2023")
        held = set(map(owner, records))
        kept = {key: kwh for key, kwh in standing.items() if status == "X" and owner(key) not in held}
        standing = kept | records
    return folder / "sent", write(folder / "alone", standing, "I", "01/07/2023")


ICPS, KWH = st.sampled_from([A, B, C]), st.integers(0, 9)
STREAMS = st.sampled_from([("UN24", "X"), ("CN16", "X"), ("EG24", "I")])


@settings(max_examples=12)
@given(histories(st.tuples(st.tuples(ICPS, STREAMS, st.sampled_from(["2023-06-13", "2023-06-14"])), KWH)))
def test_corrected_half_hours(tmp_path_factory, history):
    def write(path, records, status, run):
        readings = [
            each
            for (icp, (register, flow), day), kwh in records.items()
            for each in flat(day, kwh=kwh, icp=icp, register=register, flow=flow)
        ]
        return eiep3(path, readings, status, run)

    sent, alone = replayed(tmp_path_factory.mktemp("a"), history, write, lambda key: key[0])
    pd.testing.assert_frame_equal(measured(sent), measured(alone))


PRICES = st.sampled_from(
    [("ICP", "ND20P", "F"), ("kWh", "ND20P-PEAK", "V"), ("kWh", "ND20P-NIGHT", "V"), ("kVArh", "PF", "V")]
)


@settings(max_examples=8)
@given(histories(st.tuples(st.tuples(ICPS, PRICES), KWH)))
def test_corrected_monthly_volumes(tmp_path_factory, history):
    def write(path, records, status, run):
        lines = [
            (icp, unit, kwh, code, kind, "UN24", 1) for (icp, (unit, code, kind)), kwh in records.items()
        ]
        return eiep1(path, *lines, status=status, run=run)

    folder = tmp_path_factory.mktemp("a")
    sent, alone = replayed(folder, history, write, lambda key: (key[0], key[1][2]))
    pd.testing.assert_frame_equal(volumes(sent, quiet=True), volumes(alone, quiet=True))
    if "kWh" in alone.read_text():
        pd.testing.assert_frame_equal(measured(sent), measured(alone))


@pytest.mark.parametrize("status", "RX")
def test_a_correction_may_rename_the_stream(tmp_path, status):
    eiep3(tmp_path / "b", on_stream(DAY, "UN24"))
    eiep3(tmp_path / "a", on_stream(DAY, "IN19"), status)
    assert measured(tmp_path).loc[0, "total_kwh"] == 48


@pytest.mark.parametrize(("first", "run"), [("R", "05/01/2030"), ("I", "06/01/2030")])
def test_a_correction_that_is_not_the_later_file_is_never_added(tmp_path, first, run):
    eiep3(tmp_path / "a", on_stream(DAY, "UN24"), first, run)
    eiep3(tmp_path / "b", on_stream(DAY, "IN19"), "R")
    table = measured(tmp_path)
    assert table.loc[0, "total_kwh"] == 48
    assert warned(table, "no later than")
    eiep3(tmp_path / "b", flat("2023-06-13", kwh=2, register="IN19"), "R")
    with pytest.raises(InputError, match="Conflicting readings"):
        measured(tmp_path)


def test_one_month_as_billed_and_as_normalised_is_not_added_up(tmp_path):
    line = (A, "kWh", 300, "ND20P-PEAK", "V", "UN24", 0)
    eiep1(tmp_path / "a", line)
    path = eiep1(tmp_path / "b", line)
    path.write_text(path.read_text().replace("ICPMMRM", "ICPMMAB"))
    assert measured(tmp_path).loc[0, "total_kwh"] == 300
    with pytest.raises(InputError, match="neither replaces the other"):
        volumes(tmp_path)

"""Ordinary files that could give a believable wrong answer. Each gives the right one, or says what is wrong."""

import re
from datetime import timedelta

import openpyxl
import pytest

from pricing_lib import InputError, bill, profile

from .meter_files import (
    A,
    B,
    eiep1,
    eiep3,
    eiep13a,
    flat,
    long_csv,
    model_of,
    schedule,
    wall_clock_csv,
    warned,
    write,
)

DAY = flat("2023-06-13")
TIMES = [f"{each.local:%Y-%m-%d %H:%M}" for each in DAY]
PERIODS = ",".join(f"TP{period}" for period in range(1, 51))


def measured(path, **options):
    return profile(model_of("eil-2023"), path, quiet=True, **options)


def check(path, expected):
    """`expected` is an error's text, or the consumption, the export, the days and any warning's text."""
    if isinstance(expected, str):
        with pytest.raises(InputError, match=expected):
            measured(path)
        return
    table = measured(path)
    found = (table["total_kwh"].sum(), table["export_kwh"].sum(), table["days"].max())
    assert found == pytest.approx(expected[:3])
    warnings = [
        line
        for line in table.attrs["warnings"]
        if not re.search("no kVArh|half hours are needed|form, kept", line)
    ]
    assert all(any(text in line for line in warnings) for text in expected[3:]), warnings
    assert expected[3:] or not warnings


def edited(path, *changes):
    text = path.read_text()
    for pattern, new in zip(changes[::2], changes[1::2], strict=True):
        text, count = re.subn(pattern, new, text)
        assert count
    path.write_text(text)
    return path


EIEP3 = {
    "unknown version": ((",11.0,", ",9.9,"), (48, 0, 1, 'says "9.9"')),
    "version cut by a spreadsheet": ((",11.0,", ",11,"), (48, 0, 1)),
    "labels above": (("^", "Record type,ICP,Stream,Type,Date,Period,kWh,kVArh,kVAh,Flow\n"), (48, 0, 1)),
    "labels for both records": (("^", "HDR,File type,Version\nDET,ICP,a,b,c,d,kWh,e,f,g\n"), (48, 0, 1)),
    "labels below": (
        (",E,I\n", ",E,I\nDET,ICP,Stream,Type,Date,Period,kWh,kVArh,kVAh,Flow,Register\n"),
        (48, 0, 1),
    ),
    "generation register with flow X": ((",X,\n", ",X,EG24\n"), (0, 48, 1, "taken as export")),
    "totals row": ((r"\Z", "Total,,,,,,48,,,,\n"), (48, 0, 1, "totals")),
    "totals record": ((r"\Z", "DET,TOTAL,,F,13/06/2023,1,48,,,X,\n"), (48, 0, 1, "totals")),
    "spaced ICP on some rows": ((rf"{A}(?=.*2023,1\d,)", "9100000001 xx-c17"), (48, 0, 1)),
    "period 0": (("2023,1,", "2023,0,"), "periods 1 to 48, not 0"),
    "times for periods": (("2023,1,", "2023,00:00,"), "is not a number"),
    "another month's header": ((",202306,", ",202305,"), (48, 0, 1, "outside the month")),
    "month made a date": ((",202306,", ",Jun-23,"), "should be like 202304"),
    "cut off at a row": ((r"DET.*\n\Z", ""), (47, 0, 1, "wrong count")),
    "underscore in a reading": (("2023,9,1.0", "2023,9,1_5"), 'row 10, column "kwh": "1_5" is not a number'),
    "two signs": (("2023,9,1.0,", "2023,9,1.0,+-8"), 'row 10, column "kvarh": ".-8" is not a number'),
    "underscore in a stream": ((",S,", ",21_1,"), (48, 0, 1)),
    "code for no reading": (("2023,9,1.0", "2023,9,99999"), (100_046, 0, 1, "has 99,999 kWh")),
    "VAh for kVAh": (("1.0,,,X", "1.0,,1100,X"), (48, 0, 1, "Check their units")),
    "two files joined": ((r"(?s)\A.*\Z", r"\g<0>\g<0>"), "separately"),
}


@pytest.mark.parametrize(("changes", "expected"), EIEP3.values(), ids=EIEP3)
def test_eiep3(tmp_path, changes, expected):
    check(edited(eiep3(tmp_path / "a", DAY), *changes), expected)


def volume(start, end, kwh, register="UN,24", meter="M1", flow="X"):
    return f"DET,,{A},000,,{meter},{flow},{register},{start},{end},RD,{kwh},"


def on_13th(kwh, *fields):
    return volume("12/06/2023 23:59:00", "13/06/2023 23:59:00", kwh, *fields)


UNCONTROLLED = flat("2023-06-13", register="UN24")
MONTHS = [
    volume(f"01/{month:02}/2025 00:00:01", f"01/{month + 1:02}/2025 00:00:00", 700) for month in range(1, 12)
]
DAYS = [volume(f"{day:02}/06/2023", f"{day:02}/06/2023", 10, "D,16") for day in range(1, 31)]
EIEP13A = {
    "day and night totals": (
        UNCONTROLLED,
        [on_13th(32, "D,16"), on_13th(16, "N,8")],
        (48, 0, 1, "also given"),
    ),
    "totals that differ": (UNCONTROLLED, [on_13th(33, "D,16"), on_13th(19, "N,8")], (48, 0, 1, "52 kWh")),
    "total under another serial": (UNCONTROLLED, [on_13th(48, "IN,19", "M9")], (48, 0, 1, "also given")),
    "daily hot water": (UNCONTROLLED, [on_13th(7, "CN,16")], (55, 0, 1, "added")),
    "total and hot water": (
        UNCONTROLLED,
        [on_13th(48), on_13th(7, "CN,16")],
        (55, 0, 1, "added", "also given"),
    ),
    "daily export": (UNCONTROLLED, [on_13th(48, "EG,24", "M1", "I")], (48, 48, 1)),
    "month beside its days": (
        [],
        [*DAYS, volume("01/06/2023", "30/06/2023", 300)],
        (300, 0, 30, "also given"),
    ),
    "first of each month": ([], MONTHS, (7700, 0, 334)),
    "last days": (
        [],
        [volume("01/06/2023", "30/06/2023", 5), volume("01/07/2023", "31/07/2023", 6)],
        (11, 0, 61),
    ),
    "midnights dropped": (
        [],
        [volume("01/06/2023", "01/07/2023", 5), volume("01/07/2023", "01/08/2023", 6)],
        (11, 0, 61),
    ),
    "one row of dates": ([], [volume("01/06/2023", "30/06/2023", 5)], (5, 0, 30, "as the last day")),
    "a day's total by dates": (
        UNCONTROLLED,
        [volume("13/06/2023", "14/06/2023", 48)],
        (48, 0, 1, "also given"),
    ),
    "end at 24:00": ([], [volume("01/06/2023 00:00:01", "30/06/2023 24:00:00", 5)], (5, 0, 30)),
    "generation with flow X": ([], [on_13th(5, "EG,24")], (0, 5, 1, "taken as export")),
    "end before start": ([], [volume("30/06/2023 00:00", "01/06/2023 00:00", 5)], "not after the start"),
    "overlapping months": ([], [MONTHS[0], volume("15/01/2025 00:00", "15/02/2025 00:00", 5)], "Conflicting"),
}


@pytest.mark.parametrize(("readings", "rows", "expected"), EIEP13A.values(), ids=EIEP13A)
def test_eiep13a(tmp_path, readings, rows, expected):
    check(eiep13a(tmp_path / "a", readings, *rows), expected)


@pytest.mark.parametrize("end", ["30/06/2023", "01/07/2023"])
def test_the_header_settles_an_end_with_no_time(tmp_path, end):
    path = eiep13a(tmp_path / "a", [], volume("01/06/2023", end, 600))
    check(edited(path, "01/01/2020,01/01/2030", "01/06/2023,30/06/2023"), (600, 0, 30))


def test_half_hours_that_a_spreadsheet_rewrote(tmp_path):
    labels = "DET,auth,ICP,response,adjustment,meter,flow,content,hours,start,end,status,kwh\n"
    path = eiep13a(tmp_path / "a", flat("2023-06-13", 3))
    check(edited(path, r":0[01],", ",", " 00:00,", ",", "^", labels), (144, 0, 3))
    path = eiep13a(tmp_path / "b", flat("2023-06-01", 4))
    check(edited(path, r"(\d\d)/06/", r"06/\1/"), "month comes first")


EIEP1 = {
    "MWh": ((",kWh,300,", ",MWh,0.3,"), (500, 0, 30)),
    "unit misspelt": ((",kWh,300,", ",kW h,300,"), (500, 0, 30)),
    "no unit": ((",kWh,300,", ",,300,"), (200, 0, 30, "not energy")),
    "generation register": (("CN,16", "EG,24"), (300, 200, 30)),
    "hours in the register": (("CN,16", "EG24,24"), (300, 200, 30)),
    "flow I": ((r",,\n\Z", ",,,I\n"), (300, 200, 30)),
    "unknown version": ((",10.0,", ",12,"), (500, 0, 30, "unknown version")),
    "early days of the month": (("30/06/2023,,", "12/06/2023,,"), (500, 0, 12)),
    "open end": (("30/06/2023,,", "31/12/9999,,"), "outside the years"),
    "labels": (("^", "Record,ICP,Start,End,Description,Unit,Quantity\n"), (500, 0, 30)),
    "totals row": ((r"\Z", "TOTAL,,,,,,500,,,,,,,,,0,,,,,,,\n"), (500, 0, 30, "totals")),
    "unbilled": (("200,RD", ",UB"), (300, 0, 30, "unbilled")),
    "reversal in brackets": ((",200,", ",(200),"), (100, 0, 30)),
    "energy marked fixed": (("HOT,0.1,V", "HOT,0.1,F"), (300, 0, 30, "marked fixed")),
    "month first": (
        ("01/06/2023,30/06/2023,,", "06/06/2023,06/07/2023,,"),
        (500, 0, 31, "end after the month"),
    ),
    "fixed or variable blank": ((",V,", ",,"), "is blank"),
}


@pytest.mark.parametrize(("changes", "expected"), EIEP1.values(), ids=EIEP1)
def test_eiep1(tmp_path, changes, expected):
    path = eiep1(
        tmp_path / "a", (A, "kWh", 300, "ANY", "V", "UN24", 0), (A, "kWh", 200, "HOT", "V", "CN16", 0)
    )
    check(edited(path, *changes), expected)


def day_of(kwh):
    return ",".join([str(kwh)] * 48 + ["", ""])


PLAIN = "POC,Nwk_Code,Trading_Date"
GRID = {
    "participants": (
        "POC,NWK_Code,Participant_Code,Loss_Code,Flow_Direction,Trading_date",
        {"ABC0111,NETW,AAAA,L1,I,2023-06-13": 10, "ABC0111,NETW,BBBB,L2,I,2023-06-13": 7},
        (0, 816, 1),
    ),
    "equal plants": (
        "POC,Plant name,Flow,Date",
        {"ABC0111,Upper,I,2023-06-13": 5, "ABC0111,Lower,I,2023-06-13": 5},
        (0, 480, 1),
    ),
    "power stations": (
        "Site_Code,POC_Code,Nwk_Code,Gen_Code,Fuel_Code,Trading_date",
        {"S,ABC0111,NETW,dam,Hydro,2023-06-13": 1},
        (0, 48, 1),
    ),
    "revisions": (
        f"{PLAIN},Revision",
        {"ABC0111,NETW,2023-06-13,1": 1, "ABC0111,NETW,2023-06-13,2": 2},
        "Conflicting",
    ),
    "MWh": (f"{PLAIN},Unit_Measure", {"ABC0111,NETW,2023-06-13,MWh": 0.5}, (24000, 0, 1)),
    "kVArh": (f"{PLAIN},Unit_Measure", {"ABC0111,NETW,2023-06-13,kVArh": 1}, "should be kWh"),
    "flow in words": (f"{PLAIN},Flow direction", {"ABC0111,NETW,2023-06-13,Injection": 1}, (0, 48, 1)),
    "flow misspelt": (
        f"{PLAIN},Flow_Directon",
        {"ABC0111,NETW,2023-06-13,I": 1},
        (48, 0, 1, "did you mean flow_direction"),
    ),
    "totals row": (PLAIN, {"ABC0111,NETW,2023-06-13": 1, "Grand Total,,": 1}, (48, 0, 1, "totals")),
    "total with no label": (PLAIN, {"ABC0111,NETW,2023-06-13": 1, ",,": 1}, (48, 0, 1, "totals")),
    "total by another name": (
        PLAIN,
        {"ABC0111,N,2023-06-13": 1, "DEF0111,N,2023-06-13": 2, "Region,,2023-06-13": 3},
        (144, 0, 1, "Totals of the other"),
    ),
    "notes": (f"{PLAIN},Notes", {"ABC0111,NETW,2023-06-13,meter changed": 1}, (48, 0, 1)),
    "a lone date that could be month first": (
        PLAIN,
        {"ABC0111,NETW,06/07/2023": 1},
        (48, 0, 1, "month first"),
    ),
    "by ICP": (
        "ICP number,POC,Date",
        {f"{A},ABC0111,13/06/2023": 1, f"{B},ABC0111,13/06/2023": 1},
        (96, 0, 1),
    ),
    "by ICP and register": (
        "ICP,Register,Date",
        {f"{A},UN24,13/06/2023": 2, f"{A},EG24,13/06/2023": 1},
        (96, 48, 1),
    ),
    "one ICP spelt twice": (
        "ICP,Date",
        {f"{A},13/06/2023": 1, "9100000001 xx-c17,13/06/2023": 1},
        (48, 0, 1, "counted once"),
    ),
    "periods from 0": (f"{PLAIN},TP0", {"ABC0111,NETW,2023-06-13,1": 1}, "midnight is TP1"),
    "48 periods as the clocks go forward": (PLAIN, {"ABC0111,NETW,2023-09-24": 1}, "only 46 trading periods"),
}


@pytest.mark.parametrize(("header", "rows", "expected"), GRID.values(), ids=GRID)
def test_grid_export(tmp_path, header, rows, expected):
    lines = (f"{start},{day_of(kwh)}" for start, kwh in rows.items())
    check(write(tmp_path / "a", f"{header},{PERIODS}", *lines), expected)


@pytest.mark.parametrize("headings", [[time[-5:] for time in TIMES], map(str, range(1, 25))])
def test_columns_that_may_not_be_trading_periods(tmp_path, headings):
    check(write(tmp_path / "a", f"ICP,Date,{','.join(headings)}", f"{A},13/06/2023,1"), "head them TP1")


# Each row is written for every half hour of one day.
LONG = {
    "generation register": (
        "icp,timestamp,register,kwh",
        ["{A},{t},UN24,1", "{A},{t},EG24,0.5"],
        (48, 24, 1),
    ),
    "registers in words": (
        "icp,timestamp,Register code,kwh",
        ["{A},{t},Uncontrolled,1", "{A},{t},Export,0.5"],
        (48, 24, 1),
    ),
    "export channel": ("icp,timestamp,channel,kwh", ["{A},{t},Import,1", "{A},{t},Export,1"], (48, 48, 1)),
    "export in both ways": (
        "icp,timestamp,register,kwh,export_kwh",
        ["{A},{t},UN24,1,0", "{A},{t},EG24,0,0.5"],
        (48, 24, 1),
    ),
    "direction": ("icp,timestamp,Direction,kwh", ["{A},{t},X,1", "{A},{t},I,1"], (48, 48, 1)),
    "equal meters": ("icp,timestamp,Meter serial no.,kwh", ["{A},{t},M1,1", "{A},{t},M2,1"], (96, 0, 1)),
    "headings with units": (
        "ICP Number,Date/Time,Consumption (kWh),Export (Wh)",
        ["{A},{t},1,500"],
        (48, 24, 1),
    ),
    "MWh": ("icp,timestamp,MWh", ["{A},{t},0.001"], (48, 0, 1)),
    "a column of units": ("icp,timestamp,kwh,unit", ["{A},{t},500,Wh"], (24, 0, 1)),
    "kW": ("icp,timestamp,kW", ["{A},{t},2"], 'no column "kwh"'),
    "date and time": ("icp,date,time,kwh", ["{A},13/06/2023,{clock},1"], (48, 0, 1)),
    "date and period": ("icp,Trading date,Trading period,kwh", ["{A},13/06/2023,{period},1"], (48, 0, 1)),
    "start and end": ("icp,start,end,kwh", ["{A},{t},{end},1"], (48, 0, 1)),
    "stamped with the end": ("icp,timestamp,kwh", ["{A},{end},1"], (48, 0, 2, "take 30 minutes off")),
    "near miss": ("icp,timestamp,kwh,exprt_kwh", ["{A},{t},1,1"], (48, 0, 1, "did you mean export_kwh")),
    "total for each half hour": (
        "icp,timestamp,kwh",
        ["{A},{t},1", "{B},{t},2", "Total,{t},3"],
        (144, 0, 1, "Totals of the other"),
    ),
    "total by another name": (
        "icp,timestamp,kwh",
        ["{A},{t},1", "{B},{t},2", "Site,{t},3"],
        (144, 0, 1, "Totals of the other"),
    ),
    "unknown register": ("icp,timestamp,register,kwh", ["{A},{t},NC16,1"], (48, 0, 1, "has NC16")),
    "told apart by an unknown column": (
        "icp,timestamp,Shed,kwh",
        ["{A},{t},1,1", "{A},{t},2,3"],
        r'apart \(Shed.*head it "stream"',
    ),
    "a total alone": ("icp,timestamp,kwh", ["Region total,{t},1"], (48, 0, 1)),
    "a name like a total": ("icp,timestamp,kwh", ["Total Oil,{t},1", "Dairy,{t},2"], (144, 0, 1)),
    "a total among names": (
        "icp,timestamp,kwh",
        ["Mill,{t},1", "Dairy,{t},2", "All,{t},3"],
        (144, 0, 1, "Totals of the other"),
    ),
    "total register": (
        "icp,timestamp,register,kwh",
        ["{A},{t},UN24,1", "{A},{t},CN16,1", "{A},{t},Total,2"],
        (96, 0, 1, "totals"),
    ),
    "running total": ("icp,timestamp,kwh", ["{A},{t},{period}"], (48 * 49 / 2, 0, 1, "running total")),
    "I for import": ("icp,timestamp,kwh,Import/Export", ["{A},{t},1,I"], "should be import or export"),
    "a meter's multiplier": (
        "icp,timestamp,kwh,Meter multiplier",
        ["{A},{t},1,40"],
        (48, 0, 1, "Meter multiplier"),
    ),
    "a channel of kVArh": (
        "icp,timestamp,channel,kwh",
        ["{A},{t},kWh,1", "{A},{t},kVArh,1"],
        "KVARH is not in kWh",
    ),
    "a register of kVAh": ("icp,timestamp,register,kwh", ["{A},{t},UN24,1", "{A},{t},kVAh,1"], "not in kWh"),
    "channels X and I": (
        "icp,timestamp,channel,kwh",
        ["{A},{t},X,1", "{A},{t},I,1"],
        (96, 0, 1, "suggest export"),
    ),
    "channels E1 and B1": (
        "icp,timestamp,channel,kwh",
        ["{A},{t},E1,1", "{A},{t},B1,1"],
        (96, 0, 1, "B1 in"),
    ),
    "a check meter": (
        "icp,timestamp,Meter type,kwh",
        ["{A},{t},Main,1", "{A},{t},Check,1"],
        (96, 0, 1, "CHECK in"),
    ),
    "a zone in the heading": ("icp,Timestamp (UTC),kwh", ["{A},{t},1"], "also give --time-zone"),
    "notes": ("icp,timestamp,kwh,Comments", ["{A},{t},1,checked"], (48, 0, 1)),
}


@pytest.mark.parametrize(("header", "rows", "expected"), LONG.values(), ids=LONG)
def test_long_table(tmp_path, header, rows, expected):
    ends = [*TIMES[1:], "2023-06-14 00:00"]
    lines = (
        row.format(A=A, B=B, t=time, clock=time[-5:], period=at + 1, end=ends[at])
        for row in rows
        for at, time in enumerate(TIMES)
    )
    check(write(tmp_path / "a", header, *lines), expected)


@pytest.mark.parametrize(
    ("header", "times", "expected"),
    [
        ("date", ["13/06/2023"], (5, 0, 1, "whole days")),
        ("timestamp", ["2023-06-13 00:00", "2023-06-14 00:00"], (10, 0, 2, "whole days")),
        ("date", ["2023-06-01", "2023-07-01"], (10, 0, 61, "whole days")),
        ("start,end", ["2023-06-01,2023-06-30", "2023-07-01,2023-07-31"], (10, 0, 61)),
    ],
)
def test_days_and_months_are_not_half_hours_at_midnight(tmp_path, header, times, expected):
    path = write(tmp_path / "a", f"icp,{header},kwh", *(f"{A},{time},5" for time in times))
    check(path, expected)
    assert measured(path).loc[0, ["night_kwh", "anytime_kw"]].isna().all()


def hourly_eiep13a(path, readings):
    times = (
        [f"{each.local:%d/%m/%Y %H:%M}" for each in (r, r._replace(utc=r.utc + timedelta(hours=1)))]
        for r in readings
    )
    return eiep13a(path, [], *(volume(*pair, 1) for pair in times))


@pytest.mark.parametrize("layout", [long_csv, wall_clock_csv, hourly_eiep13a])
@pytest.mark.parametrize(("day", "hours"), [("2023-06-13", 24), ("2023-04-02", 25), ("2023-09-24", 23)])
def test_hourly_readings(tmp_path, layout, day, hours):
    path = layout(tmp_path / "a", flat(day)[::2])
    bands = {"day": {"hours": "07:00-23:00"}, "rush": {"hours": "07:30-09:00"}}
    model = schedule({"day": {"basis": "energy", "band": "day"}}, {"day": 0.5}, bands)
    assert bill(model, path, "P", quiet=True).loc[0, "total"] == 8
    row = profile(model, path, quiet=True).loc[0]
    assert list(row[["total_kwh", "day_kwh", "missing_half_hours"]]) == [hours, 16, 0]
    assert row[["rush_kwh"]].isna().all()


def test_a_meter_that_turns_half_hourly(tmp_path):
    check(long_csv(tmp_path / "a", [*DAY[::2], *flat("2023-06-14")]), (72, 0, 2, "hourly"))


def drifting(sheet, with_date):
    for at, each in enumerate(DAY):
        moment = each.local.replace(tzinfo=None) - timedelta(milliseconds=5 * at)
        sheet.cell(at + 2, 2, moment if with_date else moment.time())
        sheet.cell(at + 2, 4, None if with_date else moment.date())
    sheet["B1"], sheet["D1"] = ("timestamp", None) if with_date else ("time", "date")


WORKBOOKS = {
    "times filled down": (lambda sheet: drifting(sheet, True), (48, 0, 1)),
    "times alone filled down": (lambda sheet: drifting(sheet, False), (48, 0, 1)),
    "sheet of notes": (
        lambda sheet: sheet.parent.create_sheet("Notes", 0).append(["Sent in July"]),
        (48, 0, 1),
    ),
    "sheet for each month": (
        lambda sheet: sheet.parent.copy_worksheet(sheet),
        r"several sheets \(Sheet, Sheet Copy",
    ),
    "formula for a total": (
        lambda sheet: sheet.append(["Total", None, "=SUM(C2:C49)"]),
        (48, 0, 1, "totals"),
    ),
    "table away from A1": (lambda sheet: (sheet.insert_cols(1), sheet.insert_rows(1, 2)), (48, 0, 1)),
    "merged ICP": (lambda sheet: sheet.merge_cells("A2:A49"), 'row 3, column "icp": is blank'),
    "error value": (lambda sheet: sheet.cell(5, 3, "#DIV/0!"), 'row 5, column "kwh"'),
    "reading shown as a date": (lambda sheet: setattr(sheet["C4"], "number_format", "d-mmm"), "not a number"),
}


@pytest.mark.parametrize(("change", "expected"), WORKBOOKS.values(), ids=WORKBOOKS)
def test_workbook(tmp_path, change, expected):
    workbook = openpyxl.Workbook()
    for row in [("icp", "timestamp", "kwh"), *((A, time, 1) for time in TIMES)]:
        workbook.active.append(row)
    change(workbook.active)
    workbook.save(tmp_path / "a.xlsx")
    check(tmp_path / "a.xlsx", expected)


@pytest.mark.parametrize(("code", "credited"), [("ARHLU", 50), ("ARNLU", 0)])
def test_export_known_only_by_its_price_code(tmp_path, code, credited):
    used = "OFPK" if credited else "24UC"
    lines = ((A, "kWh", kwh, f"{code}-{name}", "V", "", 0) for name, kwh in ((used, 300), ("IJPK", 50)))
    path, model = eiep1(tmp_path / "a", *lines), model_of("vector-2026")
    units = bill(model, path, code, quantities=True, quiet=True)
    assert list(units.loc[0, [used, "PEAK", "IJPK"]]) == [300, 0, credited]
    assert list(profile(model, path, quiet=True).loc[0, ["total_kwh", "export_kwh"]]) == [300, 50]


def test_export_on_a_generation_register_is_credited(tmp_path):
    readings = [*flat("2027-06-14", register="UN24"), *flat("2027-06-14", kwh=0.5, register="EG24")]
    table = bill(model_of("example"), long_csv(tmp_path / "a", readings), "RES15", quiet=True)
    assert list(table.loc[0, ["peak_export", "total"]]) == pytest.approx([-0.32, 4.283], abs=5e-4)


def test_a_formula_with_no_stored_value_is_no_gap(tmp_path):
    workbook = openpyxl.Workbook()
    for row in [("icp", "timestamp", "kwh"), (A, TIMES[0], 1), (A, TIMES[1], "=C2*2")]:
        workbook.active.append(row)
    workbook.save(tmp_path / "a.xlsx")
    check(tmp_path / "a.xlsx", 'row 3, column "kwh": the formula has no stored value')


def test_a_formula_with_a_stored_value_is_read(tmp_path):
    import xlsxwriter

    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        for at, row in enumerate([("icp", "timestamp", "kwh"), *((A, time, 1) for time in TIMES)]):
            sheet.write_row(at, 0, row)
        sheet.write_formula(9, 2, "=C2*3", None, 3)
    check(tmp_path / "a.xlsx", (50, 0, 1))


def test_a_header_too_far_down_is_said_to_be(tmp_path):
    check(write(tmp_path / "a", *["A note"] * 5000, "icp,timestamp,kwh"), "header in the first")


def test_a_stray_byte_spoils_no_other_name(tmp_path):
    path = long_csv(tmp_path / "a", [*flat("2023-06-13", icp="Ōtautau"), *flat("2023-06-13", icp="Caf?")])
    path.write_bytes(path.read_bytes().replace(b"?", b"\xe9"))
    table = measured(path)
    assert list(table["icp"]) == ["Café", "Ōtautau"]
    assert warned(table, "checksum")

import pytest

from gridhop.errors import GridhopError
from gridhop.formats.adif import reader
from support.log_files import adif, adx, facts, read

ONE = {"call": "W1XX", "qso_date": "20260704", "time_on": "1826", "band": "2m", "mode": "SSB", "gridsquare": "FN42"}
ONE |= {"station_callsign": "K1ABC/R", "my_gridsquare": "FN31", "contest_id": "CQ-VHF", "name": "Álvaro & <Ann>"}
TWO = ONE | {"call": "N2YY", "time_on": "1830"}
CLEAN = adx(ONE, TWO)


@pytest.mark.parametrize(
    "saved",
    [
        CLEAN,
        CLEAN.encode("utf-16"),
        CLEAN.replace("UTF-8", "ISO-8859-1").encode("latin-1"),
        CLEAN.replace("><", ">\r\n  <"),
        CLEAN.replace("<ADX>", '<ADX xmlns="urn:example">').replace(">W1XX<", "><![CDATA[ w1xx ]]><"),
        f"Dear OM,\n\n{CLEAN}\n73, Ann",
    ],
    ids=range(6),
)
def test_adx_reads_as_the_same_records_in_adi(saved):
    log = read(saved).log
    assert (log.entry.call, len(log.qsos), facts(log)) == ("K1ABC/R", 2, facts(read(adif(**ONE) + adif(**TWO)).log))


def test_another_programs_own_field_is_read():
    marked = CLEAN.replace("</RECORD>", '<APP PROGRAMID="N1MM" FIELDNAME="ClaimedQso" TYPE="S">0</APP></RECORD>', 1)
    assert [(qso.line, qso.excluded) for qso in read(marked).log.qsos] == [(3, True), (4, False)]


@pytest.mark.parametrize(
    ("text", "cause"), [(CLEAN[: CLEAN.index("N2YY")], "cut short"), (CLEAN.replace("N2YY", "N2 & YY"), "damaged")]
)
def test_the_records_before_damage_are_kept_and_the_line_is_named(text, cause):
    reading = read(text)
    assert [qso.call for qso in reading.log.qsos] == ["W1XX"]
    assert any(f"line 4: the XML is {cause}" in fault for fault in reading.faults)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (CLEAN.replace("<ADX>", '<!DOCTYPE ADX [<!ENTITY a "b">]><ADX>'), "declares XML entities"),
        ("<ADX>" + "<a>" * 30, "deeper than the limit of 20"),
        ('<?xml version="1.0"?><gpx></gpx>', "XML that is not ADX"),
    ],
)
def test_a_refusal_names_the_cause(text, cause):
    with pytest.raises(GridhopError, match=cause):
        read(text)


def test_the_limit_on_fields_holds(monkeypatch):
    monkeypatch.setattr(reader, "MOST_FIELDS", 19)
    with pytest.raises(GridhopError, match="limit of 19 fields"):
        read(CLEAN)

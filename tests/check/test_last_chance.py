"""What `check` says of set-aside QSOs, reports and power."""

import pytest

from gridhop.cli.main import main
from gridhop.contests.details import leading_watts
from gridhop.formats.reading import Hints, read_log
from support.operating import Operator, new_log


def test_a_set_aside_qso_is_named_after_a_restart_until_it_is_logged(tmp_path, capsys):
    path = new_log(tmp_path, "cq-vhf-ssbcw", "K1ABC/R", "--grid", "FN31")
    first = Operator(path, gps="none").type("W3ZZ FN10<escape>W1XX FN42 W2XX FN20\n")
    assert first.calls == ["W2XX"]
    first.close()
    for command in (["check", str(path)], ["export", str(path), "-o", str(tmp_path / "out.cbr")]):
        main(command)
        said = "".join(capsys.readouterr())
        assert "set aside, and not in the log" in said and "W1XX" in said and "W3ZZ" not in said
    second = Operator(path, gps="none")
    assert second.type(":check\n").shows("set aside, and not in the log")
    assert not second.type("<escape>W1XX FN42\n:check\n").shows("set aside, and not in the log")
    second.close()


@pytest.mark.parametrize(
    "mode, report, said",
    [("CW", "59", "two digits"), ("PH", "599", "three digits"), ("CW", "599", ""), ("PH", "59", "")],
)
def test_a_report_of_the_wrong_length_is_listed(mode, report, said, tmp_path, capsys):
    line = f"QSO: 144 {mode} 2026-09-05 1500 OZ1ABC {report} 001 JO65FR OZ2XX {report} 001 JO65ER"
    (path := tmp_path / "log.cbr").write_text(f"CALLSIGN: OZ1ABC\n{line}\n")
    main(["check", str(path), "--contest", "iaru-r1-145"])
    out = capsys.readouterr().out
    assert f"a report has {said}" in out if said else "a report has" not in out


@pytest.mark.parametrize(
    "text, watts", [("100", 100), ("1,5 kW PA", 1500), (".5W", 0.5), ("500mW", 0.5), ("4CX250", 0)]
)
def test_a_power_is_read_from_the_start_of_a_text(text, watts):
    assert leading_watts(text) == watts


def test_a_sheet_may_name_a_band_by_the_megahertz_below_it(tmp_path):
    rows = (f"2026-07-04,120{at},G4XX,{band},CW\n" for at, band in enumerate(["5MHz", "10MHz", "18 mhz", "24MHz"]))
    (path := tmp_path / "G0ABC.csv").write_text("Date,Time,Call,Band,Mode\n" + "".join(rows))
    assert [qso.band for qso in read_log(path, Hints("portable")).log.qsos] == ["60m", "30m", "17m", "12m"]

import openpyxl
import pytest


@pytest.fixture
def judged(contest):
    return contest("rcu-am")


def qso(time, call, department="MO", sent="59001 CA"):
    return f"7150 PH {time} {sent} {call} 59001 {department}"


def checklog_naming(judged, *calls):
    judged.log("CX9ZZ", *(qso(1800, call) for call in calls), category_operator="CHECKLOG")


@pytest.mark.parametrize(("logs", "reasons"), [(10, []), (11, ["too-few-logs"])])
def test_a_station_with_no_log_must_be_in_a_fifth_of_the_logs_checklogs_included(judged, logs, reasons):
    judged.log("CX2DA", qso(1701, "CX5AB"))
    checklog_naming(judged, "CX5AB")
    for n in range(logs - 2):
        judged.log(f"CX{n + 1}DB", qso(1701, "CX1AA"))
    assert judged.reasons().get("CX2DA", []) == reasons
    assert judged.column("rank")["CX9ZZ"] is None


def test_two_lines_in_one_log_are_one_appearance(judged):
    judged.log("CX2DA", qso(1701, "CX5AB"), qso(1730, "CX5AB") + " DUPLICADO")
    for n in range(5):
        judged.log(f"CX{n + 1}DB", qso(1701, "CX1AA"))
    assert judged.reasons() == {"CX2DA": ["too-few-logs", "dupe"]}


def test_a_qso_missing_from_a_log_that_was_received_is_removed_with_no_penalty(judged):
    judged.log("CX2DA", qso(1701, "CX1AA"), qso(1702, "CX9ZZ"))
    checklog_naming(judged, "CX1AA")
    assert judged.reasons() == {"CX2DA": ["not-in-log"]}
    assert judged.column("score")["CX2DA"] == 2 * 2  # Montevideo and Uruguay


@pytest.mark.parametrize(
    ("copied", "kept"), [("59004 MO", 1), ("59004", 1), ("59005 MO", 0), ("57004 MO", 0), ("59004 SJ", 0)]
)
def test_the_five_digits_and_a_logged_department_must_be_right(judged, copied, kept):
    judged.log("CX2DA", f"7150 PH 1701 59001 CA CX1AA {copied}")
    judged.log("CX1AA", "7150 PH 1701 59004 MO CX2DA 59001 CA")
    assert judged.reasons() == ({} if kept else {"CX2DA": ["wrong-exchange"]})


def test_an_excel_entry_is_judged_with_the_rest(judged):
    workbook = openpyxl.Workbook()
    workbook.active.append(
        ["Fecha", "Hora", "Frecuencia", "Indicativo", "Intercambio TX", "Intercambio RX", "Departamento TX"]
    )
    workbook.active.append(["18/11/2023", "17:01", 7150, "CX1AA", 59001, 59004, "Canelones"])
    workbook.save(judged.folder / "CX2DA.xlsx")
    judged.log("CX1AA", "7150 PH 1701 59004 MO CX2DA 59002 CA")
    assert (judged.reasons(), judged.column("score")["CX2DA"]) == ({"CX1AA": ["wrong-exchange"]}, 4)
    assert "CX1AA,59001,59004,Canelones" in judged.published("reports/CX1AA.txt").replace(", ", ",")


def test_uruguay_and_abroad_are_ranked_apart_and_a_late_log_not_at_all(judged):
    for call in ("CX2DA", "CX3DA"):
        judged.log(call, qso(1701, "CX1AA"))
    judged.log("LU1XX", qso(1701, "CX5AB", sent="59001 DX"))
    judged.committee('[CX3DA]\nstatus = "late"')
    assert [(call, entry["ranking"], entry["rank"]) for call, entry in judged.judge().items()] == [
        ("CX2DA", "Uruguay", 1),
        ("LU1XX", "Abroad", 1),
        ("CX3DA", "Late logs", None),
    ]


def test_a_tie_goes_to_more_qsos_and_then_to_whoever_finished_sooner(judged):
    judged.log("CX1DA", qso(1700, "CX1AA"))
    judged.log("CX2DA", qso(1700, "CX5AB"), qso(1830, "CX6AB"))
    judged.log("CX3DA", qso(1750, "CX5AB"), qso(1800, "CX6AB"), qso(1855, "CX6AB"))  # a dupe is no QSO made
    assert set(judged.column("score").values()) == {4}
    assert judged.column("rank") == {"CX3DA": 1, "CX2DA": 2, "CX1DA": 3}

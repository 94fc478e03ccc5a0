"""The real program in a pty, typed at by someone who is looking at the radio."""

from support.stations import logger, new_log, new_wpx_log, quit_logger, start_logger, stored_calls, stored_qsos

UNDO = "\x1a"


def test_words_in_any_order_undo_and_a_refusal(tmp_path):
    path = new_log(tmp_path / "rove.gridhop")
    with logger(path) as terminal:
        terminal.type(f"w1xx fn42 59\rn2yy fn31{UNDO}fn30\rw1xy fn42,fn43\rfn43  k1qq /r\r")
        terminal.wait_for("W1XY was NOT logged")
        terminal.type(":restore\r")
        terminal.wait_for("W1XY FN42,FN43")
        assert b"\a" in terminal.output
        quit_logger(terminal)
    assert [(qso.call, qso.grid) for qso in stored_qsos(path)] == [
        ("W1XX", "FN42"),
        ("N2YY", "FN30"),
        ("K1QQ/R", "FN43"),
    ]


def test_a_report_is_not_taken_for_the_serial(tmp_path):
    path = new_wpx_log(tmp_path / "wpx.gridhop")
    with logger(path) as terminal:
        terminal.type("DL1AA 599 001\r")
        terminal.wait_for("Logged DL1AA")
    assert [(qso.call, qso.received["serial"]) for qso in stored_qsos(path)] == [("DL1AA", "1")]


def test_typing_ahead_after_a_dropped_link_sets_the_half_typed_qso_aside(tmp_path):
    path = new_log(tmp_path / "rove.gridhop")
    with logger(path) as terminal:
        terminal.type("W1XX FN42")
        terminal.wait_for("NEW MULT")
        terminal.hang_up()
    with start_logger(path) as terminal:
        terminal.type("N2YY FN30\r")
        terminal.wait_for("W1XX was NOT logged")
    assert stored_calls(path) == ["N2YY"]

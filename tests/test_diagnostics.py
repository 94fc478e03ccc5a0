"""The diagnostic file."""

import threading

import pytest

from gridhop import diagnostics
from gridhop.diagnostics import diagnostics_path, record, trace_thread_errors, traced


def test_an_error_that_is_passed_over_leaves_its_traceback():
    with traced("counting", ZeroDivisionError):
        _ = 1 / 0
    text = diagnostics_path().read_text()
    assert "counting" in text and "_ = 1 / 0" in text and "ZeroDivisionError" in text


def test_another_kind_of_error_is_not_passed_over():
    with pytest.raises(KeyError), traced("counting", ZeroDivisionError):
        raise KeyError
    assert not diagnostics_path().exists()


def test_a_fault_that_keeps_coming_is_written_once():
    for _ in range(100):
        record("saving", OSError("full"))
    assert diagnostics_path().read_text().count("OSError: full") == 1


def test_the_files_stay_within_their_bound_and_keep_the_newest(own_folders):
    for number in range(200):
        record("saving", OSError(f"{'x' * 20_000} fault {number}"))
    assert sum(path.stat().st_size for path in own_folders.iterdir()) <= 2 * diagnostics.LARGEST_BYTES
    assert "fault 199" in diagnostics_path().read_text()


def test_no_escape_code_gets_into_the_file():
    record("reading \x1b[2J", ValueError("\x1b]0;title\x07"))
    assert "\x1b" not in diagnostics_path().read_text()


def test_a_folder_that_cannot_be_written_costs_only_the_trace(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("GRIDHOP_HOME", str(tmp_path / "file" / "below"))
    record("saving", OSError("full"))
    assert [path.name for path in tmp_path.iterdir()] == ["file"]


@pytest.mark.plants_a_bug
def test_a_dying_thread_is_traced_and_prints_nothing(monkeypatch, capfd):
    monkeypatch.setattr(threading, "excepthook", threading.excepthook)
    trace_thread_errors()
    thread = threading.Thread(target=lambda: 1 / 0, name="rig")
    thread.start()
    thread.join()
    assert "thread rig" in diagnostics_path().read_text() and capfd.readouterr().err == ""

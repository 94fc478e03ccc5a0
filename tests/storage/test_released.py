"""What the releases 900ffe0 and fb2372d stored, which every later one must open whole."""

import json
import os
import re
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

import pytest

from gridhop.cli.main import main
from gridhop.cli.settings import load_settings
from gridhop.contests.log import Entry
from gridhop.contests.qso import Qso
from gridhop.errors import GridhopError
from gridhop.gps.locator import Position
from gridhop.settings.sections import settings_path
from gridhop.storage.locks import Locks
from gridhop.storage.records import Seat, Sked, Tuning, Unlogged
from gridhop.storage.schema import Cause, GridEvent
from gridhop.storage.store import LogFile
from support.operating import Operator
from support.stations import new_log, open_session, stored_qsos, work

RELEASED = Path(__file__).with_name("released")
THEN = datetime(2027, 7, 3, 16, 2, tzinfo=UTC)  # just after the outing's last QSO
UNDO = "<ctrl+z>"


def restored(name, folder):
    """As a kill leaves it: all that it holds is still in the -wal file."""
    path, running = folder / f"{name}.gridhop", folder / "running"
    with closing(sqlite3.connect(running)) as database:
        database.executescript("PRAGMA journal_mode = WAL;" + (RELEASED / f"{name}.sql").read_text("utf-8"))
        shutil.copy(running, path)
        shutil.copy(f"{running}-wal", f"{path}-wal")
    running.unlink()
    return path


def format_of(path):
    with closing(sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True)) as database:
        return database.execute("PRAGMA user_version").fetchone()[0]


def at(minute):
    return datetime(2026, 7, 4, 15, minute, tzinfo=UTC)


def test_a_rovers_log(tmp_path):
    with open_session(restored("format-1-rover", tmp_path)) as session:
        file, live_log, south, north = (
            session.station.file,
            session.live_log,
            Position(41.99, -72.5),
            Position(42.001, -72.5),
        )
        start, headers = datetime(2026, 7, 4, 14, tzinfo=UTC), {"NAME": "Åke Öberg", "SOAPBOX": "Two\nlines"}
        assert file.entry == Entry("K1ABC/R", "rover", 2026, start, {}, {"grid": "FN31"}, headers)
        sent, received = {"grid": "FN31"}, {"grid": "FN42AB"}
        first = Qso(at(0), "6m", "SSB", "W1XX", sent, received, "K1ABC/R", 50_125_000, None, "K1ABC", south, 4.0, id=1)
        assert live_log.log.qsos[0] == first
        assert [(qso.time, qso.band, qso.call, qso.my_grid, qso.excluded) for qso in live_log.log.qsos[1:]] == [
            (at(1), "2m", "W1XX", "FN31", False),
            (at(6), "2m", "W1XX", "FN32", False),
            (at(7), "2m", "K3ZZ", "FN32", True),
        ]
        assert live_log.scorer.score == (1 + 2 + 2) * 3
        changes = [GridEvent(at(5), "FN32", north, 5.0, Cause.GPS), GridEvent(at(6), "FN32", None, None, Cause.HELD)]
        assert file.grid_changes() == changes
        assert [(fix.time, fix.position) for fix in file.track()] == [(at(0), south), (at(5), north)]
        assert session.skeds.all == [Sked(at(30), "N2YY", "2m")]
        assert (session.tuner.band, session.current.operator, session.draft.call, session.current.own_grid) == (
            "2m",
            "K1ABC",
            "VE2",
            "FN32",
        )
        assert live_log.revert("undo") == "the deletion of the QSO with N2YY"
        assert live_log.log.qsos[-1].call == "N2YY"


def test_a_log_with_serials_and_its_own_rules(tmp_path):
    with open_session(restored("format-1-own-rules", tmp_path)) as session:
        assert session.live_log.scorer.score == (2 + 2) * 2
        assert session.live_log.revert("redo") == "the QSO with YO9DDD"
        session.live_log.revert("undo")
        qso, is_saved = work(session, "YO5EEE", serial="2", code="CJ")
        assert (qso.sent, is_saved) == ({"report": "599", "serial": "4", "code": "TM"}, True)


def test_a_migrated_log_has_the_tables_of_a_new_one(tmp_path):
    """So the tables can't change without a step in the migration."""

    def tables(path):
        LogFile.open(path).close()
        with closing(sqlite3.connect(path)) as database:
            return sorted((name, "".join((sql or "").split())) for name, sql in database.execute(query))

    query = "SELECT name, sql FROM sqlite_master"
    assert tables(new_log(tmp_path / "new.gridhop")) == tables(restored("format-1-rover", tmp_path))


def test_an_outing_with_references_a_mark_set_aside_qsos_and_two_terminals(tmp_path):
    path = restored("format-1-outing", tmp_path)
    with closing(Operator(path, now=THEN)) as one, closing(Operator(path, now=THEN)) as two:
        assert [(qso.call, qso.my_references, qso.references) for qso in one.qsos] == [
            ("W1XX", ("W1/HH-001", "US-0001"), ("W2/GC-001",)),
            ("N2YY", ("W1/HH-001", "US-0001"), ()),
        ]
        assert one.restorable == [("AA1QX FN41", "deleted"), ("W3ZZ FN2", "refused"), ("K1QQ FN43", "wiped")]
        assert all(
            map(one.shows, ["144 CW", "Op K1OP", ":setgrid FN32 2", "as of 1601 on 144 CW", "Call K2WW Grid FN20"])
        )
        assert [(sked.call, sked.band) for sked in one.session.skeds.all] == [("N2YY", "2m")]
        assert two.type("5\n").qsos[-1].received == {"grid": "FN35"}
        acts = ["the return of K2WW", "the wipe of K2WW", "the typing of K2WW", "the end of the paper log"]
        acts += [
            "the start of the paper log",
            ":hold",
            "the sked with N2YY",
            "the change of operator",
            "the change to CW",
        ]
        for act in (*acts, "the change to 144", "the deletion of the QSO with AA1QX"):
            assert one.tick().type(UNDO).shows(f"Undid {act}")
        assert (one.session.tuner.tuning, one.session.skeds.all) == (Tuning("6m", None, "SSB"), [])


@pytest.mark.parametrize("has_marks", [False, True], ids=["900ffe0", "fb2372d"])
def test_rescue_files(tmp_path, own_folders, has_marks):
    for left in RELEASED.glob("gridhop-unsaved-*.json"):
        text = left.read_text().replace(', "marks": []', ', "marks": ["grid FN33 FN34"]' * has_marks)
        (own_folders / left.name).write_text(text)
    with closing(Operator(path := restored("format-1-outing", tmp_path), now=THEN)) as operator:
        assert operator.session.grid == "FN33" and operator.tick().shows(":setgrid FN34 3") == has_marks
    last = stored_qsos(path)[-1]
    assert (last.call, last.my_grid, last.operator) == ("W4AA", "FN33", "K1OP") and not list(own_folders.glob("*.json"))


@pytest.mark.parametrize("release", ["900ffe0", "fb2372d"])
def test_settings(release):
    """Each release's example, with every key that it shows turned on."""
    text = re.sub("(?m)^#: ", "", (RELEASED / f"settings-{release}.toml").read_text())
    settings_path().write_text(text)
    settings = load_settings()
    assert (settings.call, settings.headers["LOCATION"], settings.equipment.rig.port) == ("K1ABC/R", "CT", 4532)


def test_an_old_log_is_backed_up_first_and_a_command_that_only_reads_leaves_it(tmp_path):
    path = restored("format-1-outing", tmp_path)
    assert main(["score", str(path)]) == 0 and format_of(path) == 1
    LogFile.open(path).close()
    [backup] = tmp_path.glob("*-backups/format-1-*")
    assert (format_of(path), format_of(backup)) == (2, 1) and stored_qsos(backup) == stored_qsos(path)


def test_a_log_is_not_migrated_under_an_older_logger(tmp_path):
    (older := Locks(path := restored("format-1-outing", tmp_path))).take_seat()
    with pytest.raises(GridhopError, match="open in an older gridhop"):
        LogFile.open(path)
    older.release_all()
    assert format_of(path) == 1


KILLER = """
import os, shutil, sqlite3, sys
from pathlib import Path
from gridhop.storage import format_1
from gridhop.storage.store import LogFile

def connect(*args, real=sqlite3.connect, **keywords):
    (database := real(*args, **keywords)).set_trace_callback(lambda _: next(left, None) is None and os._exit(9))
    return database

sqlite3.connect, folder = connect, Path(sys.argv[1])
for statements in range(1000):
    copy = shutil.copytree(folder, f"{folder}-{statements}")
    if os.fork() == 0:
        left = iter(range(statements))
        LogFile.open(Path(copy, "format-1-outing.gridhop"))
        os._exit(0)
    if os.wait()[1] == 0:
        break
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_kill_before_any_statement_of_the_migration_loses_nothing(tmp_path):
    def all_of(path):
        with LogFile.open(path) as file:
            seats = [replace(seat.half_typed, token="") for seat in file.notes.all(Seat).values()]
            return file.log.qsos, file.marks(), file.notes.all(Unlogged), file.notes.all(Sked), seats

    (tmp_path / "log").mkdir()
    path = restored("format-1-outing", tmp_path / "log")
    subprocess.run([sys.executable, "-c", KILLER, path.parent], check=True)
    killed, whole = list(tmp_path.glob("log-*/*.gridhop")), all_of(path)
    assert len(killed) > 40 and set(map(format_of, killed)) == {1, 2} and all(whole)
    assert [each for each in killed if all_of(each) != whole] == []


def test_a_key_that_we_do_not_know_is_kept(tmp_path):
    with closing(sqlite3.connect(path := new_log(tmp_path / "rove.gridhop"))) as database, database:
        database.execute("UPDATE notes SET json = json_set(json, '$.later', 5) WHERE name = 'entry'")
    with open_session(path) as session:
        session.own_places.be_at(["US-0001"], "park")
    with closing(sqlite3.connect(path)) as database:
        [(text,)] = database.execute("SELECT json FROM notes WHERE name = 'entry'")
    assert json.loads(text)["later"] == 5 and "US-0001" in text

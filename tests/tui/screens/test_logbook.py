"""The Logbook screen, as its user sees it."""

import sqlite3
import threading
from contextlib import closing

import pytest

from gridhop.cli.main import main
from gridhop.logbook import browsing
from gridhop.logbook.index import index_path
from gridhop.logbook.listing import list_files
from gridhop.tui.screens.logbook import LogbookPage
from support.pages import piloted, showing


def adif(path, qsos):
    """One a minute, from midnight on."""
    lines = []
    for minute, (call, band, grid, more) in enumerate(qsos):
        fields = {"CALL": call, "QSO_DATE": "20260613", "TIME_ON": f"{minute // 60:02}{minute % 60:02}", "BAND": band}
        fields |= {"MODE": "SSB", "STATION_CALLSIGN": "K1ABC", "MY_GRIDSQUARE": "FN31", "GRIDSQUARE": grid, **more}
        lines.append("".join(f"<{tag}:{len(value)}>{value}" for tag, value in fields.items()) + "<EOR>")
    path.write_text("<EOH>\n" + "\n".join(lines))
    return path


FEW = [
    ("W2ZZ", "6m", "FN32", {"NAME": "[b]Joe[/]"}),
    ("W2ZZ", "2m", "FN32", {}),
    ("N2YY", "2m", "FN30", {"MY_GRIDSQUARE": "FN41"}),
    ("G4XX", "2m", "IO91", {}),
    ("K3SAT", "2m", "FN20", {"PROP_MODE": "SAT", "SAT_NAME": "SO-50"}),
]


@pytest.fixture
def june(tmp_path):
    path = adif(tmp_path / "[red]june.adi", FEW)
    assert main(["remember", str(path)]) == 0
    return path


def calls(user):
    return [word for line in user.lines if line.startswith(" 2026") for word in line.split()[1:3] if word[0].isalpha()]


@piloted
async def test_typing_narrows_the_list_and_shows_text_as_it_is(june):
    async with showing(LogbookPage()) as user:
        await user.wait_for("1 of 5 QSOs")
        assert calls(user) == ["K3SAT", "G4XX", "N2YY", "W2ZZ", "W2ZZ"]
        await user.type("io9")
        await user.wait_until(lambda: calls(user) == ["G4XX"])
        await user.type("<ctrl+u>w2z 50")
        await user.wait_for("1 of 1 QSO")
        assert user.shows("2026-06-13 0000 W2ZZ 50 SSB FN32 FN31 [b]Joe[/]") and user.shows("in [red]june.adi")
        await user.type(" nobody")
        await user.wait_for("No QSO fits")
        await user.type(" a" * 20)
        await user.wait_for("20 words at most")


@piloted
async def test_every_qso_can_be_scrolled_to_on_the_smallest_screen(tmp_path):
    many = [
        (f"W{number % 10}A{chr(65 + number // 26 % 26)}{chr(65 + number % 26)}", "2m", "FN42", {})
        for number in range(300)
    ]
    assert main(["remember", str(adif(tmp_path / "many.adi", many))]) == 0
    async with showing(LogbookPage(), (40, 20)) as user:
        await user.wait_for("1 of 300 QSOs")
        first = calls(user)
        await user.type("<pagedown>")
        assert [*first, *calls(user)] == [call for call, *_ in reversed(many)][: 2 * len(first)]
        await user.type("<end><down><up>")
        assert calls(user)[-1] == "W0AAA" and user.shows("299 of 300 QSOs") and user.shows("W1AAB 0001z SSB")


@piloted
async def test_a_map_has_the_bands_grids_among_their_neighbours_and_follows_the_search(june):
    async with showing(LogbookPage()) as user:
        await user.wait_for("1 of 5 QSOs")
        await user.type("\t")
        assert user.shows("1 grid on 50") and user.shows("FN22 FN32* FN42") and not user.shows("FN30*")
        await user.type("\t")
        assert user.shows("3 grids on 144, marked *; 1 out of sight") and user.shows("FN20 FN30* FN40")
        assert user.text.index("FN32*") < user.text.index("FN31 ") < user.text.index("FN30*")
        await user.type("\n")
        assert user.shows("IO81 IO91* JO01") and user.shows("2 out of sight")
        await user.type("fn41")
        await user.wait_for("1 grid on 144", "FN30*")


@piloted
async def test_a_slow_search_holds_up_no_key_and_shows_no_old_rows(june, monkeypatch):
    may_end, query = threading.Event(), browsing.search_query
    async with showing(LogbookPage()) as user:
        await user.wait_for("1 of 5 QSOs")
        monkeypatch.setattr(browsing, "search_query", lambda *given: may_end.wait() and query(*given))
        await user.type("w2zz<ctrl+u>g4")
        assert user.shows("Search g4") and user.shows("Searching") and not user.shows("QSOs K3SAT")
        await user.wait_until(lambda: not calls(user))
        may_end.set()
        await user.wait_for("1 of 1 QSO")
        assert calls(user) == ["G4XX"]


@piloted
async def test_the_rows_stay_true_while_the_index_is_rewritten(june):
    async with showing(LogbookPage()) as user:
        await user.wait_until(lambda: user.shows("1 of 5 QSOs") and not user.shows("still reading"))
        with closing(sqlite3.connect(index_path())) as index, index:
            index.execute("DELETE FROM qsos")
        await user.type("<end>")
        assert user.shows("5 of 5 QSOs W2ZZ 0000z")


@piloted
async def test_a_damaged_index_is_made_again_and_a_file_that_cannot_be_read_is_said(june, tmp_path):
    (bad := tmp_path / "bad.adi").write_bytes(b"\0" * 99)
    list_files({str(bad): ""})
    index_path().write_bytes(b"no database" * 99)
    async with showing(LogbookPage()) as user:
        await user.wait_for("1 of 5 QSOs; 1 file could not be read")


@piloted
async def test_an_empty_logbook_says_how_to_fill_it():
    async with showing(LogbookPage()) as user:
        await user.wait_for("No QSOs yet. gridhop remember")
        await user.type("<down><end>\t\n")
        assert user.shows("There is no map yet")


@piloted
async def test_it_says_that_practice_stays_out():
    async with showing(LogbookPage(), (40, 20)) as user:
        await user.wait_for("without practice QSOs", "No QSOs yet", "before their contest began")


@piloted
async def test_the_map_opens_on_a_band_that_the_search_has(june):
    async with showing(LogbookPage()) as user:
        await user.wait_for("1 of 5 QSOs")
        await (await user.type("g4xx\t")).wait_for("1 grid on 144")
        await (await user.type("<ctrl+u>w2zz 50")).wait_for("1 grid on 50")


@piloted
async def test_the_details_are_whole_on_the_smallest_screen(tmp_path):
    name = "2026-06-13-arrl-june-vhf-K1ABC-R.adi"
    main(
        ["remember", str(adif(tmp_path / name, [("W2ZZ", "6m", "FN32", {"NAME": "Bartholomew", "OPERATOR": "K1XYZ"})]))]
    )
    async with showing(LogbookPage(), (40, 20)) as user:
        await user.wait_for(f"by K1XYZ in {name}")

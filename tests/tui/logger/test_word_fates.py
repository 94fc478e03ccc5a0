"""Each word is placed, replaced and named, a filler, or a reason to refuse. A paste is text, and so is no key."""

import pytest

from gridhop.cli.main import main
from gridhop.contests.qso import POWER
from gridhop.tui.drawing.line import Ink
from gridhop.tui.screens.logging_screen import COMMANDS
from support.operating import new_log
from support.stations import logger, stored_qsos

UNDO = "<ctrl+z>"
IARU = ("iaru-r1-uhf", "OZ1ABC", "--grid", "JO65FR")
BUCURESTI = ("bucuresti", "YO3AAA", "--code", "XA")
SOAPBOX = "A fine day.\r\nRain later\nBest DX was VE2XQ FN35\n"


@pytest.fixture
def june(operate):
    return operate("arrl-vhf-jun", "K1ABC/R", "--grid", "FN31", gps="none")


@pytest.fixture
def day(operate):
    return operate("portable", "K1ABC/P", start=None, gps="none")


def ink_of(operator, word):
    line = next(line for line in reversed(operator.view.draw(80, 24, operator.look).lines) if f" {word}" in line.text)
    return line.inks[line.text.index(f" {word}") + 1]


def tunings(operator):
    return [(qso.band, qso.mode) for qso in operator.qsos]


def test_a_replaced_word_is_struck_out_and_then_named(june):
    assert ink_of(june.type("W1XX FN42 TU FN43 "), "FN42") == Ink.STRUCK and ink_of(june, "TU") == Ink.DIM
    assert june.type("\n").shows("Logged W1XX FN43, not FN42") and june.bells == 0


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("W1XX FN42 FN43 <backspace>Y\n", "Logged W1XY FN43, not FN42"),
        ("W1XX FN42 144 432\n", "Logged W1XX 432, not 144"),
        ("W1XX FN42 50,144 222\n", "Logged W1XX 222, not 50,144"),
        ("W1XX FN42 50,144,222,144\n", "Logged W1XX, on 50 144 222"),
        ("W1XX FN42 FT8 222\nssb\n432\nfm\n222\nN2YY FN30 50,222,432\n", "Logged N2YY, on 50 SSB 222 SSB 432 FM"),
        ("W1XX FN42\n<up>2204\n", "Saved the edit of QSO 1: UTC 2204, was 1400"),
        ("W1XX FN4 FN42\n", "Logged W1XX FN42, not FN4"),
        ("W1XX FN42 HELLO\n59\n", "Logged W1XX, not HELLO"),
        ("W1XX FN42 HELLO:force\n", "Logged W1XX, without HELLO"),
        ("W1XX/P FN42 ROVER\n", "Logged W1XX/R, not W1XX/P"),
        ("W1XX FN42\n<up>FN43 FN44\n", "Saved the edit of QSO 1: Grid FN44, was FN42; not FN43"),
        (":paper\nW1XX FN42 FN55:paper\n\n", "Logged W1XX, not FN55"),
    ],
)
def test_enter_names_every_word_that_is_not_in_the_qso(june, typed, said):
    assert june.type(typed).shows(said)


@pytest.mark.parametrize("typed", ["W1XX FN4 ANN", "W1XX G/LD-00 BOB", "W1XX QTH BOSTON", "W1XX 99 CT", "W1XX A_B 59"])
def test_a_word_of_one_kind_never_mends_a_word_of_another(day, typed):
    assert day.type(f"{typed}\n\n").qsos == [] and day.bells == 2


@pytest.mark.parametrize(
    ("typed", "sent", "received"),
    [
        ("HB9XX/P 57 55 HB/BE-1 PETER", "57", {"report": "55", "references": "HB/BE-001", "name": "Peter"}),
        ("W1XX 55N 33N ANN", "559", {"report": "339", "name": "Ann"}),
        ("K1AA 5NN MA", "59", {"report": "599", "state": "MA"}),
        ("W2BB 559 BOB CT", "59", {"report": "559", "state": "CT", "name": "Bob"}),
        ("W2BB CT BOB", "59", {"report": "59", "state": "CT", "name": "Bob"}),
        ("VE3XX ON AL", "59", {"report": "59", "state": "ON", "name": "Al"}),
        ("G4XX AL", "59", {"report": "59", "name": "Al"}),
        ("W3XX DE", "59", {"report": "59", "state": "DE"}),
        ("DE W3XX", "59", {"report": "59"}),
        ("W1XX TU", "59", {"report": "59"}),
        ("W1XX QRP 73", "59", {"report": "59"}),
        ("G4XX ROGER", "59", {"report": "59", "name": "Roger"}),
        ("G4XX ROGER BOB", "59", {"report": "59", "name": "Bob"}),
        ("G4XX SAM", "59", {"report": "59", "name": "Sam"}),
        ("EA1XX José", "59", {"report": "59", "name": "José"}),
        ("W1XX 5X7 US-1234,4567 72", "59", {"report": "57", "references": "US-1234 US-4567"}),
        ("G4XX 5 7 TOM", "59", {"report": "57", "name": "Tom"}),
        ("G4XX 5 5 3 3", "55", {"report": "33"}),
        ("G4XX 44 21", "44", {"report": "21"}),
        ("G4XX g/ld001", "59", {"report": "59", "references": "G/LD-001"}),
        ("W1XX US1234 K-0001", "59", {"report": "59", "references": "US-1234 US-0001"}),
        ("W1XX:qth Salem, Mass.\n:report 57 44\n", "57", {"report": "44", "qth": "Salem, Mass."}),
    ],
)
def test_words_in_the_everyday_log(day, typed, sent, received):
    [qso] = day.type(f"{typed}\n").qsos
    assert (qso.band, qso.mode, qso.sent["report"], qso.received) == ("40m", "SSB", sent, received)
    assert day.bells == (len(received["report"]) == 3)  # a CW report, on SSB


@pytest.mark.parametrize(
    ("word", "call"), [("ROVER", "N2XX/R"), ("PORTABLE", "N2XX/P"), ("MOBILE", "N2XX/M"), ("R", "N2XX")]
)
def test_a_suffix_as_it_is_spoken(june, word, call):
    assert june.type(f"N2XX {word} FN42\n").calls == [call]


def test_a_lone_r_is_the_suffix_of_a_known_rover(june):
    assert june.type("N2XX/R FN42\nN2XX R FN43\n").calls == ["N2XX/R"] * 2


def test_a_list_of_calls_is_a_qso_with_each_and_one_undo(day):
    day.type("K9AAA\nK9AA,K9BB US-0004\nW3AA, W3BB\n")
    assert [(qso.call, qso.references) for qso in day.qsos[1:3]] == [("K9AA", ("US-0004",)), ("K9BB", ("US-0004",))]
    assert day.shows("Logged W3AA and W3BB") and day.type(UNDO).calls == ["K9AAA", "K9AA", "K9BB"]
    assert day.type("W4AA,W4BB BOB\n").shows("Whose name is Bob?") and len(day.qsos) == 3


def test_a_replaced_call_that_is_unlike_the_later_one_is_named_and_can_be_restored(day):
    assert day.type("W3CC W3DD\n").shows("Logged W3DD, not W3CC") and day.restorable == [("W3CC", "replaced")]
    assert day.type(":restore 1\n\nW4XX W4XY\n").calls == ["W3DD", "W3CC", "W4XY"] and day.restorable == []


def test_a_list_of_bands_is_a_qso_on_each_and_one_undo(june, operate):
    june.type("AF1X FN43 222,432,902\n")
    assert [(qso.call, qso.band) for qso in june.qsos] == [("AF1X", band) for band in ("1.25m", "70cm", "33cm")]
    assert june.type(UNDO).qsos == [] and len(june.type(":redo\n").qsos) == 3
    assert [qso.band for qso in june.type(":delete all\n50,1.2,2.3 AF1X FN43\n").qsos] == ["6m", "23cm", "13cm"]
    assert june.type("W1XX FN42 144,200\n").qsos[-1].frequency_hz == 144_200_000
    assert operate(*IARU).type("G4XX 001 IO91WM 432,1296\n").shows("is several bands")


@pytest.mark.parametrize(
    ("typed", "sent", "got", "serial"),
    [
        ("PA1XX 53 57 021 JO22AA", "53", "57", "21"),
        ("PA1XX 55 57 59 JO22AA", "55", "57", "59"),
        ("PA2XX 59 031 JO22AB 32", "59", "59", "32"),
        ("PA2XX 57 31 32 JO22AB", "59", "57", "32"),
        ("PA2XX 031 JO22AB 52", "59", "52", "31"),
        ("DJ7XX 55 021 JO42LT 57 021", "59", "57", "21"),
        ("DK5XX 59 21 JO42LT TU 73", "59", "59", "21"),
        ("DK5XX 59 JO42LT NR 73", "59", "59", "73"),
        ("OZ8XX 432 59 005 JO55AB", "59", "59", "5"),
    ],
)
def test_two_reports_are_sent_and_then_got(operate, typed, sent, got, serial):
    iaru = operate(*IARU).type(f"23cm\n{typed}\n")
    assert [(qso.sent["report"], qso.received["report"], qso.received["serial"]) for qso in iaru.qsos] == [
        (sent, got, serial)
    ]
    assert iaru.qsos[0].band == "23cm" and ("432" not in typed or iaru.shows("not 432"))


@pytest.mark.parametrize("typed", ["YO8ZZC 4 AM", "AM YO8ZZC 4"])
def test_a_mode_that_the_contest_lacks_is_refused(operate, typed):
    bucuresti = operate(*BUCURESTI).type(f"{typed}\n")
    assert bucuresti.qsos == [] and bucuresti.shows("this contest has no AM mode")
    assert [(qso.mode, qso.received["code"]) for qso in bucuresti.type("MM\n").qsos] == [("CW", "MM")]


@pytest.mark.parametrize(
    ("word", "band"), [("1.2", "23cm"), ("2.3", "13cm"), ("10G", "3cm"), ("23CM", "23cm"), ("1,3GHZ", "23cm")]
)
@pytest.mark.parametrize("keys", ["{word}\nW1XX FN42AB 1\n", "{word} W1XX FN42AB 1\n", "W1XX FN42AB 1 {word}\n"])
def test_a_band_in_any_spelling(operate, word, band, keys):
    assert [qso.band for qso in operate(*IARU).type(keys.format(word=word)).qsos] == [band]


def test_with_no_rig_the_mode_follows_the_band_plan_and_says_so(day):
    assert day.type("145.500\n").shows("The mode is now FM, by the band plan")
    day.type("G4AA\n7.032 G4BB\n14285\nG4CC\nG4DD 14062\nssb 7030 G4EE\n")
    assert tunings(day) == [("2m", "FM"), ("40m", "CW"), ("20m", "SSB"), ("20m", "CW"), ("40m", "SSB")]


def test_each_band_remembers_its_mode_over_a_restart_and_undo_takes_both_back(day, sit_at):
    day.type("cw\n2m\nfm\n").close()
    again = sit_at(day.path, gps="none")
    assert again.type("40\n").shows("The mode is now CW, as last on 40m")
    assert tunings(again.type(f"G4AA\n2m\nG4BB\n20\nG4CC\n40\n{UNDO}G4DD\n")) == [
        ("40m", "CW"),
        ("2m", "FM"),
        *[("20m", "SSB")] * 2,
    ]


def times(operator):
    return [f"{qso.time:%d %H%M}" for qso in operator.qsos]


def test_on_paper_the_last_digits_of_a_time_are_enough(day):
    day.type(":paper 2026-12-05\n1227 G4XX\n8 G0YY\n40 M0ZZ\n55 M0AA 57 55\n2 M0BB\n")
    assert times(day) == ["05 1227", "05 1228", "05 1240", "05 1255", "05 1302"] and {qso.band for qso in day.qsos} == {
        "40m"
    }


@pytest.mark.parametrize("number", ["15", "144", "7032"])
def test_on_paper_a_number_before_the_call_is_never_a_band(day, number):
    assert day.type(f":paper\n{number} DL2ZZ 599 579\n").qsos == []
    [qso] = day.type("1215\n").qsos
    assert (qso.band, f"{qso.time:%H%M}", qso.sent["report"]) == ("40m", "1215", "599") and day.shows(f"not {number}")


def test_paper_qsos_are_on_the_day_that_was_named_and_count_for_it(day):
    day.type(":summit OE/WI-001\n:paper 2026-12-05\n0600 OE1A\n1900 OE1B\n")
    assert times(day) == ["05 0600", "05 1900"] and day.shows("OE/WI-001 1/4")  # each is a stay of its own
    assert day.type("5 OE1C\n").shows("OE/WI-001 2/4")


@pytest.mark.parametrize("away", ["G3AAA/P IO93FB", "G3AAA IO93FB G/SP-001"])
def test_the_locator_of_a_summit_is_not_taken_for_a_home(day, away):
    assert "grid" not in day.type(f"{away}\nG3AAA\n").qsos[1].received


def test_a_guess_that_is_logged_stays_marked_until_it_is_typed(operate, sit_at, tmp_path):
    (history := tmp_path / "history.txt").write_text("!!Order!!,Call,Loc1\nW1XX,FN42AV\n")
    rover = operate("arrl-222", "K1ABC/R", "--grid", "FN31PR", call_histories=(history,))
    assert rover.type("W1XX\n").shows("FN42AV is marked as a guess") and "GUESS" in rover.row("1400")
    assert [qso.guessed for qso in rover.type("+\n").qsos] == [True, True]
    assert rover.type(":check\n").shows("the grid is a guess")
    assert [qso.guessed for qso in sit_at(rover.path).type(":edit 1\nFN42AV\n").qsos] == [False, True]


@pytest.mark.parametrize(
    ("keys", "band"), [("++", "1.25m"), ("+<right>", "1.25m"), ("+<right>432", "70cm"), ("++<left>", "2m")]
)
def test_another_plus_or_right_skips_a_band(june, keys, band):
    assert [(qso.call, qso.band, qso.grid) for qso in june.type(f"WZ1X FN42\n{keys}\n").qsos[1:]] == [
        ("WZ1X", band, "FN42")
    ]


def test_held_details_go_with_each_qso_from_then_on_and_take_a_range(day, sit_at):
    day.type("W1AA\n:power 5\n:state wy\n:sat so-50 v/u\nW1BB\n:sat off\n:power 500 mW 1\n").close()
    again = sit_at(day.path).type("W1CC\n")
    assert again.shows("My state WY Watts 5")
    own = [(qso.sent.get("my_power"), qso.sent.get("my_state")) for qso in again.qsos]
    assert own == [("0.5", None), ("5", "WY"), ("5", "WY")]
    by_satellite = {"report": "59", "sat_name": "SO-50", "sat_mode": "V/U", "prop_mode": "SAT"}
    assert [qso.received for qso in again.qsos] == [{"report": "59"}, by_satellite, {"report": "59"}]


def test_each_state_of_a_park_has_its_count(day):
    assert day.type(":park US-0001\n:state WY\nW1AA\nW1BB\n:state MT\nW1CC\n").shows("US-0001 MT 1/10")


def test_passing_the_microphone_logs_each_qso_for_each_operator(day):
    day.type(":summit G/LD-001\n:ops M0ABC M0XYZ\nG4AA 57 55\n")
    assert [(qso.call, qso.operator) for qso in day.qsos] == [("G4AA", "M0ABC"), ("G4AA", "M0XYZ")]
    assert day.shows("G/LD-001 M0ABC 1/4 G/LD-001 M0XYZ 1/4") and day.row("SSB  G4AA").endswith("M0ABC")
    assert [qso.operator for qso in day.type(":op M0QQQ 1\n").qsos] == ["M0QQQ", "M0XYZ"]
    assert day.type("<up>").shows("Op M0XYZ") and day.type(f"<escape>{UNDO}{UNDO}").qsos == []


def test_a_paste_is_text_wherever_it_goes(june):
    june.type("W1XX FN42\n:note ").paste("a:b\n:delete\n").type("\n")
    assert june.qsos[0].received["note"] == "a:b :delete"
    assert june.paste("N2YY\r\nFN30\n:quit\n").calls == ["W1XX"] and not june.has_left and june.shows(":QUIT")
    assert june.type("<escape>").paste("N2YY\tFN30\n").type("\n<up>").paste("FN20\n").calls == ["W1XX", "N2YY"]
    assert june.type("\n").qsos[1].grid == "FN20"
    assert june.paste("word " * 2001).shows("Nothing was pasted") and not june.session.draft.is_begun


def test_too_many_words_or_too_long_a_one_are_refused(day):
    for keys in ("W1XX " + "59 " * 45 + "BOB", "W1XX " + "A" * 90):
        assert day.type(f"<escape>{keys}\n").qsos == []


@pytest.mark.parametrize(
    "name",
    [name for name in COMMANDS.by_name if name not in ("note", "name", "qth", "send", "log", "find", "announce")],
)
def test_a_command_refuses_an_argument_that_it_has_no_use_for(june, name):
    arguments = {"sked": "W1XX 144 +5", "export": "adif", "setgrid": "FN32 1", "shift": "+1 1", "report": "59 59"}
    june.type(f"W1XX FN42\n:{name} {arguments.get(name, '')} --what\n")
    assert june.view.state.messages.refusal and not june.has_left and june.type("").calls == ["W1XX"]


def test_a_sked_keeps_its_frequency(june):
    assert june.type(":sked W1XX 1296.110 +3\n:skeds\n").shows("W1XX 1296.110")
    assert june.type(".FN42\n").qsos[0].frequency_hz == 1_296_110_000


@pytest.mark.parametrize(
    ("short", "name"), [("o", "op"), ("po", "pounce"), ("sta", "start"), ("stat", "state"), ("q", "quit")]
)
def test_a_newer_command_leaves_an_older_ones_first_letters_alone(short, name):
    assert COMMANDS.find(short).name == name


@pytest.mark.parametrize(
    ("log", "has", "lacks"),
    [
        (("portable", "G4ABC/P"), ":summit", "ROVER"),
        (("arrl-vhf-jun", "K1ABC/R", "--grid", "FN31"), "CALL FN42", ":summit"),
        (BUCURESTI, "CALL 001", ":grid"),
    ],
)
def test_help_opens_on_one_page_of_what_this_log_needs(operate, log, has, lacks):
    operator = operate(*log, gps="none").type("?")
    assert operator.shows(has) and not operator.shows(lacks) and operator.shows("] every command")


def test_words_pastes_and_caps_lock_through_a_real_terminal(tmp_path, capsys):
    path = new_log(tmp_path, "arrl-vhf-jun", "K1ABC/R", "--grid", "FN31", start=None)
    with logger(path) as terminal:
        terminal.type("W1\x1b[57358;65;65uXX FN42 FN43 ")
        terminal.wait_until(lambda: "not FN42" in terminal.screen and b"9m" in terminal.output)
        terminal.type("\rN2XX ROVER FN42 222,432\r:headers\r<<<")
        terminal.wait_for("Soapbox", "A | starts a new line")
        terminal.type(f"\x1b[200~{SOAPBOX[:20]}")
        terminal.type(f"{SOAPBOX[20:]}\x1b[201~\r\r")
        terminal.wait_for("Saved the headers")
    assert [(qso.call, qso.band) for qso in stored_qsos(path)] == [
        ("W1XX", "6m"),
        ("N2XX/R", "1.25m"),
        ("N2XX/R", "70cm"),
    ]
    capsys.readouterr()
    main(["export", str(path), "-o", "-"])
    lines = [line for line in capsys.readouterr().out.splitlines() if line.startswith("SOAPBOX")]
    assert lines == ["SOAPBOX: A fine day.", "SOAPBOX: Rain later", "SOAPBOX: Best DX was VE2XQ FN35"]


def test_where_a_serial_may_be_left_out_a_report_alone_is_no_serial(operate):
    monthly = operate("vkv-pa", "OK1ABC", "--grid", "JO70FD").type(
        "DL1ZZ 57 JO50AA\nDL2ZZ 59 57 JO50AA\nDL3ZZ 057 JO50AA\n"
    )
    assert [(qso.received["report"], qso.received.get("serial")) for qso in monthly.qsos] == [
        ("57", None),
        *[("59", "57")] * 2,
    ]


@pytest.mark.parametrize("talk", ["59 plus 10", "55 10 watts", "57 park 3755", "55 15 w"])
def test_a_number_in_talk_changes_no_band(day, talk):
    assert day.type(f"14285\nW2AA {talk}\n").qsos == [] and tunings(day.type("<escape>W2BB\n")) == [("20m", "SSB")]


def test_in_the_everyday_log_a_bare_number_that_changes_the_band_rings(day):
    assert day.type("W2AA 59 59 10\n").shows("10 was taken for the band, which is now 10m") and day.bells == 1


@pytest.mark.parametrize("first", ["K5CC 55 44 US-4444 ", "K5CD 55 44:note loud\n"])
def test_a_like_call_with_reports_of_its_own_is_another_qso(day, first):
    [qso] = day.type(f"{first}K5DD 57 33\n").qsos
    assert (qso.call, qso.received) == ("K5DD", {"report": "33"}) and day.shows("was NOT logged")
    assert day.type(":restore 1\n\n").qsos[1].received["report"] == "44" and not day.shows("was NOT logged")


def test_on_paper_the_time_is_said_and_two_reports_are_not_its_minutes(day):
    assert day.type(":paper\n1410 W3AA\n9 W3AB\n").shows("Logged W3AB at 1419")
    assert day.type("55 57 W3AC\n").shows("Type the time")


def test_a_comma_never_joins_two_words(june):
    assert june.type("FN42,FN43 W1XX\n").shows("more than one grid")
    assert june.type("<escape>W1XX,N2YY FN42\n").shows("is several calls") and june.qsos == []


def test_what_is_held_for_a_paper_log_never_reaches_a_live_qso(day):
    assert day.type(":summit W1/HA-001\n:power 5\n:paper\n").shows("Paper QSOs are on 40m SSB, from W1/HA-001")
    day.type(":summit W1/HA-009\n:power 100\n0001 W8AA\n:paper\n")
    assert day.shows("Live QSOs are on 40m SSB, from W1/HA-001")
    held = {qso.call: (qso.my_references, qso.sent[POWER]) for qso in day.type("W5AAA\n").qsos}
    assert held == {"W8AA": (("W1/HA-009",), "100"), "W5AAA": (("W1/HA-001",), "5")}


@pytest.mark.parametrize("talk", ["name bob park us-0033 pse", "sota US-0033 op bob agn"])
def test_a_label_before_a_name_or_a_reference_is_a_filler(day, talk):
    [qso] = day.type(f"W1AAB 57 {talk}\n").qsos
    assert qso.received == {"report": "57", "name": "Bob", "references": "US-0033"}


def test_a_state_that_is_also_talk_is_said(day):
    assert day.type("K6GG 57 de joe\n").shows("Logged K6GG, named Joe, in the state DE")


def test_a_report_with_a_tone_on_phone_rings(day):
    assert day.type("K6GG 579 559\n").shows("559 is a CW report, and the mode is SSB") and day.bells == 1
    assert day.type("K6HH 559 CW\n").bells == 1


def test_help_tells_of_one_command(day):
    assert day.type(":help report\n").shows(":report [SENT] GOT")


def test_the_band_and_the_operator_come_back_after_a_paper_log(day):
    day.type("14285\n:paper\n7.032\n:op M0ABC\n0001 G4AA\n:paper\nG4CC\n")
    facts = {qso.call: (qso.frequency_hz, qso.mode, qso.operator) for qso in day.qsos}
    assert facts == {"G4AA": (7_032_000, "CW", "M0ABC"), "G4CC": (14_285_000, "SSB", "")}


def test_a_grid_given_on_paper_is_the_papers_also_after_an_undo_and_on_the_next_day(june):
    june.type(f":paper\n1900 W1AA FN42\n:grid FN32\n1930 W1BB FN42\n{UNDO}1931 W1CC FN42\n")
    june.type(":paper 2027-07-04\n0100 W1DD FN42\n:paper\nW1EE FN42\n")
    grids = {qso.call: qso.sent["grid"] for qso in june.qsos}
    assert grids == {"W1AA": "FN31", "W1CC": "FN32", "W1DD": "FN32", "W1EE": "FN31"}


def test_a_phone_report_on_cw_rings_and_a_name_is_said(day):
    day.type("7.032\nK2HH 55 57 tu fer qso bob cul\n")
    assert day.shows("57 is a phone report, and the mode is CW") and day.shows("Logged K2HH, named Bob")


def test_a_frequency_does_not_go_without_a_word(day):
    assert day.type("7.030\n40\n").shows("40 is only the band, so QSOs now have no frequency")


@pytest.mark.parametrize(
    ("typed", "state"), [("K6QQ SK", None), ("W4ZZ FL TU SK", "FL"), ("G4ZZ KN SK", None), ("VE5ZZ SK", "SK")]
)
def test_a_sign_off_is_no_state_of_another_country_and_no_name(day, typed, state):
    [qso] = day.type(f"{typed}\n").qsos
    assert qso.received.get("state") == state and "name" not in qso.received


def test_a_mode_among_a_qsos_words_is_said(day):
    assert day.type("W6LLL 59 59 AM\n").shows("Logged W6LLL. The mode is now AM")


def test_a_qso_typed_over_another_takes_nothing_of_that_station_which_comes_back_whole(day):
    [new] = day.type("14062\nVE3QQ 57N 56N ON JIM US-0002\n<up>W3DD\n").qsos
    assert new.call == "W3DD" and new.received.keys() == {"report"}
    old = next(qso for qso in day.type(":restore 1\n\n").qsos if qso.call == "VE3QQ")
    assert old.sent["report"] == "579"
    assert old.received == {"report": "569", "state": "ON", "name": "Jim", "references": "US-0002"}


def test_a_summit_set_for_past_qsos_says_that_it_does_not_go_on(day):
    assert day.type("W1XX\n:summit W1/HA-003 all\n").shows("but NOT for the next ones")


@pytest.mark.parametrize(
    ("typed", "said"), [("K2YY 55 44 AL", "K2YY, in the state AL"), ("SA4BLM 5 7", "SA4BLM, with 57 as one report")]
)
def test_a_word_that_may_have_meant_something_else_is_said(day, typed, said):
    assert day.type(f"{typed}\n").shows(f"Logged {said}")

"""The forms for a new log and for its headers."""

from dataclasses import replace
from datetime import UTC, datetime

import pytest

from gridhop.cli.main import main
from gridhop.formats.edi.writer import entry_keys
from gridhop.formats.headers import entry_headers
from gridhop.gps.locator import Position
from gridhop.storage.creating import recent_logs
from support.log_files import stored_log
from support.pages import at_home, piloted, showing

pytestmark = pytest.mark.usefixtures("settings")


def labels(user):
    return [str(label.content) for label in user.app.screen.query("AnswerRow > Label")]


def focus(user):
    return user.app.focused.parent.question.label


async def choose(user, name):
    for _ in range(30):
        if user.row(f" {focus(user)}  ").partition(" ")[2].startswith(name):
            return await user.type("\n")
        await user.type(name[0])
    raise AssertionError(user.text)


async def last_log(user):
    await user.wait_for("Enter log")
    return stored_log(recent_logs()[0])


@pytest.mark.parametrize(
    ("contest", "keys", "category", "asked"),
    [
        ("CQ VHF SSB/CW", "dl1aa\n", "Multi-op", ["Power", "Own grid", "Email", "Operators"]),
        ("ARRL June", "k1abc/r\n", "Limited Rover", ["Operators", "Own grid", "Location"]),
        ("CQ WPX", "\ndl1aa\n", "Single-op", ["Band", "Power", "Assisted", "Overlay"]),
        ("Bucuresti", "yo3aaa\n", "B,", ["Mode", "Own code", "Email"]),
        ("Bucuresti", "yo3aaa\n", "D,", ["Email"]),
        ("RCU", "cx2da\n", "Entrant", ["Own dept"]),
        ("RCU", "lu1xx\n", "Entrant", []),
        ("IARU Region 1 UHF", "oz1abc\n", "Multi-op", ["Own grid", "Email", "Power, W", "Antenna", "Operators"]),
        ("ARRL 222", "k1abc/r\n", "Rover", ["Operators", "Own grid", "Location"]),
    ],
)
@piloted
async def test_the_form_asks_only_for_what_is_needed(contest, keys, category, asked):
    async with at_home() as user:
        await choose(await user.type("n"), contest)
        await choose(await user.type(keys), category)
        assert labels(user)[labels(user).index("Category") + 1 : -1] == asked


@piloted
async def test_a_log_for_one_of_the_years_runnings_has_its_edi_headers():
    async with at_home() as user:
        await choose(await user.type("n"), "IARU Region 1 Subregional")
        await user.type("oz1abc\n\njo65\nop@example.org\n100 | 432: 50\n9 el\n\n")
        assert user.shows("needs all six characters")
        entry = (await last_log(await user.type("<ctrl+u>jo65fr\n\n\n\n\n"))).entry
        assert entry.headers == {"EMAIL": "op@example.org", "X-SPOWE": "100\n432: 50", "X-SANTE": "9 el"}
        assert entry.start.month in (3, 5, 7) and f"{entry.start:%a %H%M}" == "Sat 1400" and entry.start.day <= 7
        assert {"Power, W", "Antenna", "Height, m", "Responsible", "Site"} < set(labels(await user.type(":headers\n")))


@piloted
async def test_both_forms_take_a_listeners_number():
    async with at_home() as user:
        await choose(await user.type("n"), "Bucuresti")
        await choose(await user.type("yo9-123\n"), "D,")
        assert (await last_log(await user.type("\n\n\n"))).entry.call == "YO9-123"
        assert (await last_log(await user.type(":headers\n<ctrl+u>yo9-124<ctrl+s>"))).entry.call == "YO9-124"


@piloted
async def test_a_mistake_leads_back_to_its_row_and_nothing_is_lost():
    async with at_home(size=(40, 20)) as user:
        await user.type("n\nk1abc/r\n\n\nzz00\n\n\n\n")
        assert user.shows("is not a grid") and focus(user) == "Own grid" and user.shows("K1ABC/R")
        await user.type("<backspace>")
        assert user.row("Own grid") == "Own grid ZZ0" and user.shows("Where you start")
        assert (await user.type("<ctrl+z>")).shows("ZZ00")


@piloted
async def test_a_portable_log_is_two_questions_away_from_logging():
    async with at_home() as user:
        assert (await user.type("pg4abc/p\nG/LD-0\n")).shows('"G/LD-0" is not a summit or park')
        await (await user.type("01 us-0001\nm0xx\n")).wait_for("Logged M0XX", "G/LD-001 1/4 US-0001 1/10")
        await user.type(":quit\np")
        assert user.row("Call") == "Call G4ABC/P" and user.row(" Summit") == "Summit or park"
        assert (await user.type("<escape>n")).row("Call") == "Call G4ABC"


@piloted
async def test_a_list_and_the_way_out_need_only_plain_keys():
    async with at_home() as user:
        await user.type("n\nk1abc\n ")
        assert user.shows("Multi-op") and user.shows("Hilltopper")
        await user.type("h\n")
        assert user.shows("Category Hilltopper") and not user.shows("Multi-op")
        assert (await user.type("<up><up><up><up> \n\n")).shows("Demo") and recent_logs() == []


@piloted
async def test_it_begins_as_last_time_but_for_the_grid_and_what_the_settings_say(settings):
    async with at_home() as user:
        await choose(await user.type("n"), "ARRL June")
        await choose(await user.type("k1abc/r\n"), "Limited Rover")
        await last_log(await user.type("\nfn31\nct<ctrl+s>"))
        await user.type(":headers\n<<<wet<ctrl+s>:quit\nn")
        assert stored_log(recent_logs()[0]).entry.headers["SOAPBOX"] == "wet"
        assert all(map(user.shows, ["ARRL June", "K1ABC/R", "Limited Rover", "Location CT"])) and not user.shows("FN31")
        assert (await last_log(await user.type("<ctrl+s>"))).entry.headers == {"LOCATION": "CT"}
        settings('[station]\ncall = "K1ABC"\nlocation = "VT"')
        await user.type(":quit\nn")
        assert user.shows("K1ABC/R") and user.shows("Location VT")
        settings('[station]\ncall = "W2ZZ"')
        await user.type("<escape>n")
        assert user.shows("Call W2ZZ Category Single") and not user.shows("Location CT")


@piloted
async def test_headers_are_edited_inside_the_logger(rover):
    async with showing(rover.type("w1xx fn42\nn2y").view) as user:
        await user.type(":headers\n<backspace><backspace><backspace>d/r\n\n\nme@example.org\nct\n[b]Ann\n\n\n1 Hill")
        await user.paste(" Road\r\nTown\n")
        assert user.shows("Name [b]Ann") and user.shows("1 Hill Road | Town")
        assert (await user.paste("x" * 9_999)).shows("at most 10,000 characters")
        await user.type("\n\n\n")
        assert user.shows("Saved the headers") and user.shows("Call N2Y")
        main(["export", str(rover.path), "-o", str(file := rover.path.with_suffix(".cbr"))])
        wanted = {"CALLSIGN: K1ABD/R", "EMAIL: me@example.org", "LOCATION: CT", "ADDRESS: 1 Hill Road", "ADDRESS: Town"}
        assert wanted <= set(file.read_text().splitlines())
        assert (await user.type("y fn30\n:undo\n:undo\n")).lines[0].startswith(" K1ABC/R")


@piloted
async def test_a_new_grid_is_told_on_the_form_and_still_announced_after_it(rover):
    rover.be_at(Position(41.5, -73.0))
    async with showing(rover.view) as user:
        await user.type(":headers\n")
        rover.is_covered, rover.tell = True, user.app.tell  # the test's clock ticks it too
        rover.be_at(Position(42.5, -73.0), seconds=100)
        await user.wait_for("Headers", "FN32")
        banners = [banner.text for banner in rover.view.state.messages.banners]
        assert "FN32" in banners[0] and (await user.type("<escape>")).shows(banners[0][:20])


@piloted
async def test_typing_replaces_a_short_answer_and_other_keys_edit_it(settings):
    settings('[station]\ncall = "N2OTH"')
    ways = {"n2oth/p": "N2OTH/P", "/p": "N2OTH/P", "<backspace>x": "N2OTX", "<end>x": "N2OTHX", "<right>x": "N2OTHX"}
    async with at_home() as user:
        for keys, call in {**ways, "w1<ctrl+z>": "N2OTH"}.items():
            assert (await user.type(f"p{keys}")).row("Call") == f"Call {call}"
            await user.type("<escape>" * (1 + (call != "N2OTH")))
        assert (await (await user.type("p")).paste("w1aw")).row("Call") == "Call W1AW"


@piloted
async def test_free_text_takes_a_less_than_sign_and_is_not_wiped_by_a_key(rover):
    async with showing(rover.view) as user:
        await user.type(":headers\n<<<wet<up>1 Hill<up>Ham Club <3<shift+tab>w1zz<ctrl+s>")
        await user.type(":headers\n<<<!<up>,<up><up>k1xx<ctrl+s>")
    wanted = {"SOAPBOX": "wet!", "ADDRESS": "1 Hill,", "CLUB": "Ham Club <3", "OPERATORS": "W1ZZ K1XX"}
    assert rover.session.entry.headers == wanted


@pytest.mark.parametrize(
    ("keys", "doubt", "call"),
    [
        ("pn2othn2oth/p", "N2OTHN2OTH/P is not shaped like a call", "N2OTHN2OTH/P"),
        ("n\nn2othn2oth", "N2OTHN2OTH is not shaped like a call", "N2OTHN2OTH"),
        ("n\nk1abc\nr", "A rover signs /R, and K1ABC lacks it", "K1ABC"),
        ("n\nk1abc/r\nm", "K1ABC/R signs /R, and Multi-op is not for rovers", "K1ABC/R"),
    ],
)
@piloted
async def test_a_doubtful_own_call_is_queried_once(keys, doubt, call):
    async with at_home() as user:
        assert (await user.type(f"{keys}<ctrl+s>")).shows(doubt) and recent_logs() == []
        assert (await last_log(await user.type("<ctrl+s>"))).entry.call == call
        assert (await user.type(":headers\n<ctrl+s>")).shows("Saved the headers")


@piloted
async def test_headers_move_the_start(rover):
    async with showing(rover.view) as user:
        assert (await user.type(":headers\n<<soon<ctrl+s>")).shows("soon") and focus(user) == "Start"
        await user.type("<ctrl+u>2027-07-10T15:00<ctrl+s>")
        assert rover.session.entry.start == datetime(2027, 7, 10, 15, tzinfo=UTC)
        await user.type(":headers\n<<<ctrl+u><ctrl+s>")
        assert rover.session.entry.start is None


@piloted
async def test_a_summit_log_has_set_ups_headers_and_is_exported_for_sota(settings):
    settings('[station]\ncall = "G4ABC"\nname = "Ann"\nlocation = "eny"')
    async with at_home() as user:
        log = await last_log(await user.type("p\ng/ld-001\nm0xx\n"))
        assert log.entry.headers == {"NAME": "Ann", "LOCATION": "ENY"}
        assert (await user.type(":headers\n")).shows("perhaps with /P") and "Start" not in labels(user)
        assert (await user.type("<escape>:quit\ne")).row("Format").startswith("Format SOTA upload")
        assert (await user.type(" ")).shows("ADIF") and not any(map(user.shows, ["Cabrillo", "EDI", "POTA", "Plan"]))
        await (await user.type("\n<ctrl+s>")).wait_for("Wrote", ".csv")


@piloted
async def test_text_on_a_button_is_named_and_never_cancels():
    async with at_home() as user:
        await user.type("n\nk1abc/r\n\n\nfn31\n\n\nnow\t w1xx fn42\nn2yy fn30\n")
        assert user.shows('"w1xx fn42 n2yy fn30" was NOT taken') and recent_logs() == []
        assert (await last_log(await user.type("\n"))).entry.call == "K1ABC/R"


@piloted
async def test_answers_are_dropped_only_when_asked_twice_running():
    async with at_home() as user:
        assert (await user.type("n\nk1ab<escape>")).shows("Drop your answers?")
        assert (await user.type("c<escape>")).shows("Call K1ABC")
        assert (await user.type("<escape>")).shows("Demo")


@piloted
async def test_only_a_rovers_category_is_offered_a_rovers_call(settings):
    settings('[station]\ncall = "K1ABC"')
    async with at_home() as user:
        await last_log(await user.type("n\n/r<ctrl+s>"))
        assert (await user.type(":quit\nn")).row("Call") == "Call K1ABC/R"
        assert (await user.type("\n\nm")).row("Call") == "Call K1ABC"
        await choose(await user.type("<escape><escape>n"), "IARU Region 1 UHF")
        assert user.row("Call") == "Call K1ABC"
        assert (await user.type("/r<ctrl+s>")).shows("K1ABC/R signs /R")


@piloted
async def test_what_is_typed_ahead_of_a_query_is_quoted_and_changes_no_answer():
    async with at_home() as user:
        await user.type("narrl jan\nw1clb\nrover\n<up><up><up><up><up>now\nw2zz fn32\nc\n")
        assert user.shows("W1CLB lacks it") and user.shows('"w2zz fn32 c", was NOT taken')
        entry = (await last_log(await user.type("<ctrl+s>"))).entry
        assert (entry.call, entry.category) == ("W1CLB", "rover") and entry.start


@piloted
async def test_a_word_chooses_only_what_it_spells():
    async with at_home() as user:
        await user.type("n arrl june\n")
        assert user.shows("Contest ARRL June") and focus(user) == "Call"
        assert (await user.type("<up>bw1clb")).shows("Contest ARRL June") and user.shows('"bw1clb", so that was NOT')
        await user.type("\tk1abc/r\nrover\n<up>s2zz fn32 144 ssb\nk1xx\n")
        assert user.shows("Category Rover") and focus(user) == "Category"
        assert user.shows('"s2zz fn32 144 ssb"') and user.shows('"k1xx", was NOT taken')


@piloted
async def test_headers_say_how_many_qsos_stop_or_begin_counting(rover):
    async with showing(rover.type("w1xx fn42\nn2yy fn30\n").view) as user:
        assert (await user.type(":headers\n<<2027-07-10T15:00<ctrl+s>")).shows("2 QSOs stopped counting")
        assert (await user.type(":headers\n<<<ctrl+u><ctrl+s>")).shows("2 QSOs began counting")


@piloted
async def test_an_unknown_location_is_queried():
    async with at_home() as user:
        assert (await user.type("narrl june\nk1abc\n<up><up><up><up><up>now<ctrl+s>")).shows("NOW is no state")
        assert (await last_log(await user.type("<ctrl+u>ema<ctrl+s>"))).entry.headers == {"LOCATION": "EMA"}


@piloted
async def test_the_responsible_call_is_exported_in_capitals():
    async with at_home() as user:
        log = await last_log(await user.type("niaru region 1 uhf\noz1abc<ctrl+s>"))
    assert (
        entry_keys(replace(log, entry=replace(log.entry, headers={"X-RCALL": "ok1abc"})), "70cm")["RCall"] == "OK1ABC"
    )


@piloted
async def test_home_tells_portable_logs_apart():
    async with at_home() as user:
        await last_log(await user.type("pg4abc\ng/ld-001\n"))
        await last_log(await user.type(":quit\np\ng/ld-002\nm0xx\n"))
        await (await user.type(":quit\n")).wait_for("Portable G/LD-001", "Portable G/LD-002")


@piloted
async def test_a_holiday_prefix_is_for_one_log_and_takes_no_state_with_it(settings):
    settings('[station]\ncall = "K1ABC"\nlocation = "ema"')
    async with at_home() as user:
        log = await last_log(await user.type("ncq wpx\t\tok/k1abc<ctrl+s>"))
        assert (log.entry.call, entry_headers(log)["LOCATION"]) == ("OK/K1ABC", "DX")
        assert (await user.type(":quit\nn")).row("Call").split() == ["Call", "K1ABC"]
        assert (await user.type("nac")).shows("Nordic Activity Contest") and not user.shows("NOT taken")


@piloted
async def test_a_choice_that_was_asked_for_stays_though_it_was_shown_already(settings):
    settings('[station]\ncall = "K1ABC/R"')
    async with at_home() as user:
        assert (await last_log(await user.type("narrl jan\t\t\thigh<ctrl+s>"))).entry.choices["power"] == "HIGH"
        assert (await user.type(":quit\nn\t\tsingle\tlow<up>")).row("Power").split()[1] == "Low"
        assert (await user.type("rover\t")).row("Power").split()[1] == "Low" and user.shows("Rover")

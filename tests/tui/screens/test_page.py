"""What every one of Textual's screens does."""

from typing import ClassVar

import pytest
from textual.widgets import Input, Select

from gridhop.errors import GridhopError
from gridhop.tui.drawing.look import Look
from gridhop.tui.screens.page import Page
from support.pages import piloted, showing


class Sample(Page):
    TITLE = "[b]Sample"
    BINDINGS: ClassVar = [("f2", "more", "Another of these"), ("f3", "object", "Object"), ("f4", "fail", "Fail to")]

    def compose_body(self):
        yield Input()
        yield Select([("one", 1), ("two", 2)], allow_blank=False)
        yield Input()

    def action_more(self):
        self.app.push_screen(Sample())

    def action_object(self):
        raise GridhopError("no [red]such[/] thing")

    def action_fail(self):
        raise ZeroDivisionError


def values(screen):
    return [each.value for each in screen.query("Input, Select")]


@piloted
async def test_a_burst_stays_in_order_across_fields_and_screens():
    async with showing(first := Sample()) as user:
        await user.type("a/ b\t\n<down>\n\tcd<f2>ef\t\tgh<escape>i<f2>jk")
        assert values(first) == ["a/ b", 2, "cdi"] and values(user.app.screen) == ["jk", 1, ""]


@pytest.mark.plants_a_bug
@piloted
async def test_a_screen_that_cannot_be_made_ends_nothing_and_can_be_left():
    class Broken(Page):
        def compose_body(self):
            raise KeyError

    async with showing(first := Sample()) as user:
        user.app.cover(Broken())
        await user.wait_for("KeyError")
        await user.type("<escape>a")
        assert values(first)[0] == "a"


@piloted
async def test_a_paste_is_text_and_all_of_it():
    async with showing(page := Sample()) as user:
        await user.paste("one\r\n\ttwo\n")
        await user.type("\t")
        await user.paste("t\n")
        assert values(page) == ["one two", 1, ""] and user.shows("Nothing was pasted")


@pytest.mark.plants_a_bug
@piloted
async def test_a_refusal_or_a_bug_is_told_and_ends_nothing():
    async with showing(Sample(), size=(40, 20), look=Look(ascii=True)) as user:
        assert (await user.type("<f3>")).shows("No [red]such[/] thing") and user.lines[0] == " [b]Sample"
        assert (await user.type("<f4>")).shows("ZeroDivisionError")
        assert all(map(user.shows, ["Esc Back", "F2 Another of these", "F4 Fail to"])) and user.text.isascii()


def fail():
    raise ZeroDivisionError


async def fail_later():
    raise ZeroDivisionError


@pytest.mark.plants_a_bug
@pytest.mark.parametrize(
    "plant",
    [
        lambda page: page.run_worker(fail_later),
        lambda page: page.run_worker(fail, thread=True),
        lambda page: page.set_timer(0.01, fail),
        lambda page: page.set_interval(0.01, fail_later),
        lambda page: page.call_later(fail),
        lambda page: page.call_after_refresh(fail),
        lambda page: page.post_message(Input.Submitted(page.query_one(Input), "")),
    ],
)
@piloted
async def test_a_bug_in_a_worker_a_timer_or_a_handler_leaves_the_log_open(rover, plant):
    class Faulty(Sample):
        async def on_input_submitted(self):
            fail()

    async with showing(rover.view) as user:
        user.app.cover(page := Faulty())
        await user.type("")
        plant(page)
        await user.wait_for("ZeroDivisionError")
        await user.type("<escape>w1xx fn42\n")
    assert rover.calls == ["W1XX"]

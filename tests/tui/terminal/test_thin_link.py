"""On a thin link the entry goes first, and the rest catches up. The link and its clock are simulated."""

import math
import random
from collections import deque

import pyte
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gridhop.tui.drawing.line import Frame, Ink, Line, span
from gridhop.tui.drawing.themes import THEMES
from gridhop.tui.terminal.link_meter import LinkMeter
from gridhop.tui.terminal.painter import Painter
from support.stations import logger, new_log, nth_call, type_qso

WIDTH, HEIGHT, BODY = 40, 12, range(1, 10)
SSH_BYTES = 36


def row(chance):
    words = (span("".join(chance.choices("ab─ ", k=5)), chance.choice([Ink.TEXT, Ink.GOOD, Ink.BAR])) for _ in range(6))
    return sum(words, Line()).fit(WIDTH)


def frame(rows, typed):
    entry = (span(typed, Ink.FIELD) + span(" ", Ink.CURSOR)).fit(WIDTH)
    return Frame((*rows[: HEIGHT - 2], entry, rows[-1]), BODY, BODY)


def cells(screen):
    found = (screen.buffer[y][x] for y in range(HEIGHT) for x in range(WIDTH))
    return [cell if cell.data != " " or cell.reverse else cell.bg for cell in found]


@given(st.integers(), st.lists(st.tuples(st.integers(0, 3), st.integers(-50, 400)), min_size=1, max_size=6))
def test_the_entry_is_always_painted_and_the_rest_catches_up(seed, steps):
    chance = random.Random(seed)
    rows = [row(chance) for _ in range(HEIGHT)]
    screen, whole = pyte.Screen(WIDTH, HEIGHT), pyte.Screen(WIDTH, HEIGHT)
    painter, stream = Painter(THEMES["dark"], can_erase=True), pyte.Stream(screen)
    stream.feed("\x1b[?7l")
    for count, (scrolled, room) in enumerate(steps, 1):
        rows = [rows[0], *rows[1 + scrolled :], *(row(chance) for _ in range(scrolled))]
        wanted = frame(rows, "K" * count)
        stream.feed(text := painter.update(wanted, room, room / 2))
        assert screen.display[-2].strip() == "K" * count and len(text.encode()) <= max(room, 100)
    for _ in range(200):
        stream.feed(text := painter.update(wanted, 160, 160))
        assert len(text.encode()) <= 160
    pyte.Stream(whole).feed("\x1b[?7l" + Painter(THEMES["dark"], can_erase=True).update(wanted))
    assert not painter.is_behind and cells(screen) == cells(whole)


def test_the_rows_that_can_wait_go_last():
    rows, screen = [span(f"row {number}").fit(WIDTH) for number in range(HEIGHT)], pyte.Screen(WIDTH, HEIGHT)
    pyte.Stream(screen).feed(Painter(THEMES["dark"], can_erase=True).update(frame(rows, "K"), 1000, 0))
    assert [text.strip() for text in screen.display if text.strip()] == ["row 0", "K", "row 11"]


def flood(meter, bytes_per_s, delay_s, seconds=20, jitter_s=0.0, typing=False):
    """Write all that the meter allows. Gives the longest wait in the link's queue each second, and the bytes sent.

    With `typing`, five echoes a second go whatever the meter says.
    """
    chance, answers, free_s, waits_s, sent = random.Random(0), deque(), 0.0, [0.0] * seconds, 0
    for step in range(seconds * 100):
        now_s = step / 100
        while answers and answers[0] <= now_s:
            meter.answered(answers.popleft())
        has_room = meter.behind_s(now_s) < 0.03 and not meter.is_emptying
        size = (min(meter.room(0.17, now_s), 2000) if step else 60) if has_room else 0
        if (size := max(size, 20 if typing and step % 20 == 0 else 0)) > 0:
            free_s = max(free_s, now_s) + (size + SSH_BYTES) / bytes_per_s(now_s)
            if meter.wrote(size, now_s, ask=True):
                answers.append(max([free_s + delay_s(now_s) + chance.uniform(0, jitter_s), *answers]))
            sent += size
            waits_s[step // 100] = max(waits_s[step // 100], free_s - now_s)
    return waits_s, sent


@pytest.mark.parametrize("jitter_s", [0, 0.05])
def test_a_thin_link_is_kept_busy_and_its_queue_short(jitter_s):
    waits_s, sent = flood(LinkMeter(may_be_far=True), lambda _: 1200, lambda _: 0.6, jitter_s=jitter_s)
    assert max(waits_s) < 0.35 and sent > 0.6 * 1200 * 20


def test_a_link_that_narrows_is_followed():
    waits_s, _ = flood(LinkMeter(may_be_far=True), lambda now_s: 4800 if now_s < 5 else 1200, lambda _: 0.6)
    assert max(waits_s[12:]) < 0.35


@pytest.mark.parametrize("jitter_s", [0, 0.05])
@pytest.mark.parametrize("bytes_per_s", [900, 1200, 2400])
def test_the_queue_does_not_creep_up_over_minutes(bytes_per_s, jitter_s):
    waits_s, _ = flood(LinkMeter(may_be_far=True), lambda _: bytes_per_s, lambda _: 0.6, 180, jitter_s, typing=True)
    assert max(waits_s[10:]) < 0.33


def test_a_link_that_the_echoes_nearly_fill_is_not_flooded():
    waits_s, _ = flood(LinkMeter(may_be_far=True), lambda _: 400, lambda _: 0.6, 180, typing=True)
    assert max(waits_s[60:]) < 1


def test_a_delay_that_grows_does_not_starve_the_panels():
    def sent_by(seconds):
        link = (lambda now_s: 4800 if now_s < 2 else 1200), (lambda now_s: 0.02 if now_s < 2 else 0.6)
        return flood(LinkMeter(may_be_far=True), *link, seconds, typing=True)[1]

    assert sent_by(20) - sent_by(10) > 0.4 * 1200 * 10  # the echoes alone are 1,000


@pytest.mark.parametrize(("delay_s", "seconds"), [(0.001, 1), (0.1, 1), (0.6, 4)])
def test_a_fast_link_soon_takes_a_whole_screen_at_once(delay_s, seconds):
    """The first screen has gone within this time, and a second later nothing of that size is held back."""
    assert flood(LinkMeter(may_be_far=True), lambda _: 1e6, lambda _: delay_s, seconds)[1] > 10_000
    meter = LinkMeter(may_be_far=True)
    flood(meter, lambda _: 1e6, lambda _: delay_s, seconds + 1)
    assert meter.room(0.17, seconds + 1) > 10_000


def test_a_terminal_that_never_answers_is_asked_once_and_then_gets_everything():
    meter = LinkMeter(may_be_far=True)
    assert [meter.wrote(500, now_s, ask=True) for now_s in (0, 1, 2, 3)] == [True, False, False, False]
    assert meter.room(0.17, 3) == math.inf


def test_plain_typing_asks_nothing():
    meter = LinkMeter(may_be_far=True)
    assert not any(meter.wrote(100, key / 5) for key in range(50))


def test_a_lost_answer_does_not_hold_the_screen_back_for_good():
    meter = LinkMeter(may_be_far=True)
    meter.wrote(60, 0, ask=True)
    meter.answered(0.7)
    assert meter.wrote(200, 1) and meter.room(0.17, 3) < 0 and meter.room(0.17, 5) == math.inf


@pytest.mark.parametrize("answers", [True, False])
def test_over_ssh_the_whole_screen_comes_with_or_without_answers(tmp_path, answers):
    log = new_log(tmp_path / "rove.gridhop")
    with logger(log, size=(132, 43), env={"SSH_TTY": "/dev/pts/0"}, answers=answers) as terminal:
        for number in range(3):
            type_qso(terminal, nth_call(number))
        terminal.wait_for(*map(nth_call, range(3)))
        assert (terminal.output.count(b"\x1b[5n") > 1) == answers

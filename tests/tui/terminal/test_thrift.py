"""What is passed on of Textual's drawing leaves the terminal as all of it would have."""

import random
from types import SimpleNamespace

import pyte

from gridhop.tui.terminal.link_meter import LinkMeter
from gridhop.tui.terminal.thrift import Thrift
from support.pages import piloted

SIZE = (60, 5)
PENS = ["", "38;5;252;48;5;234", "1;38;5;231;48;5;234", "1;7;38;5;231;48;5;237", "4", "37;44", "48;5;237"]


def seen(output):
    screen = pyte.Screen(*SIZE)
    pyte.Stream(screen).feed(f"\x1b[?7l{output}")
    cells = (screen.buffer[y][x] for y in range(SIZE[1]) for x in range(SIZE[0]))
    return [cell.bg if cell.data == " " and not (cell.reverse or cell.underscore) else cell for cell in cells]


@piloted
async def test_the_screen_ends_the_same_and_a_repeat_costs_nothing(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    chance, sent, drawn = random.Random(1), [], ""
    terminal = SimpleNamespace(terminal_size=SIZE, backlog=b"", meter=LinkMeter(may_be_far=False))
    terminal.send = lambda text, ask: sent.append(text)
    thrift = Thrift(terminal)
    for turn in range(60):
        texts = (chance.choice(["W1XX", "─é─", " ", " " * 14]) for _ in range(3))
        parts = "".join(f"\x1b[{chance.choice(PENS)}m{text}\x1b[0m" for text in texts)
        drawing = f"\x1b[{chance.randint(1, 5)};{chance.randint(1, 17)}H{parts}\n\x1b[1;1H"
        for text in (drawing, drawing):
            thrift.take(text)
            count = len("".join(sent))
            thrift.send()
        drawn += drawing.replace("\n", "")
        assert len("".join(sent)) == count
        assert turn % 10 or seen("".join(sent)) == seen(drawn)

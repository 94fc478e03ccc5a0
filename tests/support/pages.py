"""A screen in the real app with no terminal, driven by Textual's pilot."""

import asyncio
import re
import time
from contextlib import asynccontextmanager
from functools import wraps

from textual.geometry import Region

from gridhop.cli.start import beginnings
from gridhop.tui.drawing.look import Look
from gridhop.tui.drawing.view import Paste
from gridhop.tui.screens.home import Home
from gridhop.tui.terminal.app import Gridhop
from support.shown import Shown


def piloted(test):
    """Lets a test be `async def`."""

    @wraps(test)
    def run(*args, **keywords):
        asyncio.run(test(*args, **keywords))

    return run


@asynccontextmanager
async def showing(first, size=(80, 24), look=None):
    """`async with showing(SomePage()) as user`. A view, such as the logging screen, will do too."""
    app = Gridhop(first, look or Look(ascii=False))
    try:
        async with app.run_test(size=size) as pilot:
            yield await User(app, pilot).type("")
    finally:
        app.close_view()


def at_home(size=(80, 24), look=None):
    return showing(Home(beginnings), size, look)


class User(Shown):
    def __init__(self, app, pilot):
        self.app, self.pilot = app, pilot

    async def type(self, keys):
        """In one burst: characters, with a newline for Enter and <name> for any other key."""
        found = re.findall(r"<([a-z0-9+]{2,})>|(.)", keys, re.S)
        return await self._send([name or {"\n": "enter", "\t": "tab"}.get(letter, letter) for name, letter in found])

    async def paste(self, text):
        return await self._send([Paste(text)])

    async def _send(self, keys):
        self.app.take_keys(keys)
        await self.app.settled()
        if self.app.return_code is None:
            await self.pilot.pause(0.02)
        return self

    @property
    def lines(self):
        screen, (width, height) = self.app.screen, self.app.size
        rows = [[" "] * width for _ in range(height)]
        for widget in reversed([each for each in screen.walk_children() if each.is_on_screen]):
            place = screen.find_widget(widget)
            seen = place.visible_region
            crop = Region(*(seen.offset - place.region.offset), *seen.size)
            for y, strip in enumerate(widget.render_lines(crop) if seen else (), seen.y):
                for x, letter in enumerate(strip.text, seen.x):
                    is_inside = x < width and y < height  # for a moment after a resize, it may not be
                    if is_inside and letter != " " and screen.get_widget_at(x, y)[0] is widget:
                        rows[y][x] = letter
        return ["".join(row).rstrip() for row in rows]

    async def wait_until(self, condition, timeout_s=60):
        deadline = time.monotonic() + timeout_s
        while not condition():
            assert time.monotonic() < deadline, f"the screen never got there:\n{self.text}"
            await asyncio.sleep(0.02)

    async def wait_for(self, *texts):
        await self.wait_until(lambda: all(map(self.shows, texts)))

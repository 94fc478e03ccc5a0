"""Knowing when Textual has finished with a key, and what its screens are sent besides keys.

Each widget has a queue of its own, and a key goes to the widget that has the focus when it arrives. So of a burst, the
letters after a Tab would land in the field before it, unless each key waits for the one before.
"""

import asyncio
import time
from collections.abc import Callable
from typing import Any

from textual.app import App
from textual.dom import DOMNode
from textual.message import Message

from ... import diagnostics
from ...errors import GridhopError
from ..drawing.view import Paste

_QUIET_ROUNDS = 2
_LOOK_AGAIN_S = 0.02  # at a widget that may have been removed, and so will never answer
_PATIENCE_S = 10.0  # with a screen that is never quiet


class Pasted(Message, bubble=False):
    def __init__(self, paste: Paste) -> None:
        super().__init__()
        self.paste = paste


class Objection(Message, bubble=False):
    def __init__(self, text: str) -> None:
        super().__init__()
        self.text = text

    @classmethod
    def by(cls, error: BaseException, doing: str = "handling a key") -> "Objection":
        is_expected = isinstance(error, GridhopError | OSError)
        return cls(str(error) if is_expected else diagnostics.unexpected(doing, error))


async def settle(app: App[Any], *, after_layout: bool = False) -> None:
    """Until no message is left on its way. New widgets are laid out too, since their places give the order of focus."""
    until_s, quiet_rounds = time.monotonic() + _PATIENCE_S, 0
    laid_out = set() if after_layout else set(_pumps(app))
    while quiet_rounds < _QUIET_ROUNDS and app.is_running and time.monotonic() < until_s:
        await asyncio.sleep(0)
        nodes = _pumps(app)
        busy = [node for node in nodes if node.message_queue_size]
        for node in dict.fromkeys([*(app.focused or app.screen).ancestors_with_self, *busy]):
            await _called_back(node, node.call_later, until_s)
        if busy or not all(node.is_running for node in nodes):
            quiet_rounds = 0
        elif not laid_out.issuperset(nodes):
            await _called_back(app.screen, app.screen.call_after_refresh, until_s)
            laid_out, quiet_rounds = set(nodes), 0
        else:
            quiet_rounds += 1


def _pumps(app: App[Any]) -> list[DOMNode]:
    return [app, *app.screen.walk_children(with_self=True)] if app.screen_stack else []


async def _called_back(node: DOMNode, ask: Callable[[Callable[[], None]], bool], until_s: float) -> None:
    done: asyncio.Future[None] = asyncio.get_running_loop().create_future()
    if ask(lambda: done.set_result(None)):
        while not done.done() and node.is_running and time.monotonic() < until_s:
            await asyncio.wait([done], timeout=_LOOK_AGAIN_S)

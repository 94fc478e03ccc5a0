"""Our three themes for Textual's screens, and what becomes of them on a terminal with few colours or signs."""

from functools import cache
from typing import Any

from rich.color import Color as RichColor
from rich.segment import Segment
from rich.style import Style
from textual.app import App
from textual.color import Color
from textual.filter import LineFilter
from textual.theme import Theme

from ..drawing.line import Ink
from ..drawing.look import Look, in_ascii
from ..drawing.themes import BASIC_THEMES, THEMES


def wear_theme(app: App[Any], name: str) -> None:
    if app.theme != name:
        app.register_theme(_theme(name))
        app.theme = name
        app.stylesheet.set_variables(app.get_css_variables())  # now, for a stylesheet that is about to be read


def recolouring(look: Look, *, basic_colours: bool) -> LineFilter:
    return _recolouring(look.theme, basic_colours, look.has_no_colour, look.ascii)


def _hex(number: int | None) -> str:
    return RichColor.from_ansi(number or 0).get_truecolor().hex


def _theme(name: str) -> Theme:
    pens = THEMES[name]
    text, dim, rule, strong, accent, good, bad, on_chip = (
        _hex(pens[ink].colour)
        for ink in (Ink.TEXT, Ink.DIM, Ink.RULE, Ink.STRONG, Ink.ACCENT, Ink.GOOD, Ink.BAD, Ink.OWN_GRID)
    )
    paper, raised = _hex(pens[Ink.TEXT].background), _hex(pens[Ink.BAR].background)
    # Textual would blend these from the others, into colours that a terminal with eight has no match for.
    unblended = (
        (text, "text foreground footer-foreground footer-description-foreground button-foreground"),
        (dim, "dim text-muted text-disabled foreground-muted foreground-disabled scrollbar scrollbar-active"),
        (rule, "rule border-blurred"),
        (strong, "strong block-cursor-foreground block-cursor-blurred-foreground input-cursor-foreground"),
        (accent, "primary accent warning text-primary text-accent text-warning border footer-key-foreground"),
        (good, "success text-success"),
        (bad, "error text-error"),
        (on_chip, "on-chip"),
        (paper, "background input-selection-foreground scrollbar-background scrollbar-corner-color"),
        (raised, "surface panel footer-background block-cursor-background block-cursor-blurred-background"),
        ("bold reverse", "block-cursor-text-style input-cursor-text-style button-focus-text-style"),
        (raised, "input-cursor-background"),
        (accent, "input-selection-background"),
    )
    return Theme(
        name,
        primary=accent,
        secondary=dim,
        warning=accent,
        error=bad,
        success=good,
        accent=accent,
        foreground=text,
        background=paper,
        surface=raised,
        panel=raised,
        dark=Color.parse(paper).brightness < 0.5,
        variables={variable: value for value, variables in unblended for variable in variables.split()},
    )


class _Recolouring(LineFilter):
    """Gives each colour the number that the painter would use for it."""

    def __init__(self, theme: str, basic_colours: bool, has_no_colour: bool, is_ascii: bool) -> None:
        super().__init__()
        pens, shown = THEMES[theme], (BASIC_THEMES if basic_colours else THEMES)[theme]
        self._numbers = {
            _hex(ours): its for ink in pens for ours, its in zip(pens[ink][:2], shown[ink][:2], strict=True)
        }
        self._bright = {_hex(pens[ink].colour) for ink in (Ink.STRONG, Ink.ACCENT)}
        self._has_no_colour, self._is_ascii = has_no_colour, is_ascii
        self._styled = cache(self._style)

    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [
            Segment(in_ascii(text) if self._is_ascii and not text.isascii() else text, style and self._styled(style))
            for text, style, _ in segments
        ]

    def _style(self, style: Style) -> Style:
        if self._has_no_colour:
            is_lit = style.bgcolor and style.bgcolor.get_truecolor().hex in self._bright
            return style.without_color + Style(reverse=True) if is_lit else style.without_color
        return style + Style(color=self._numbered(style.color), bgcolor=self._numbered(style.bgcolor))

    def _numbered(self, colour: RichColor | None) -> RichColor | None:
        number = self._numbers.get(colour.get_truecolor().hex) if colour else None
        return colour if number is None else RichColor.from_ansi(number)


_recolouring = cache(_Recolouring)  # Textual keeps what it has filtered by the filter

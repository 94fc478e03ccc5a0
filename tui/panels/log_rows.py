"""QSOs and grid changes as rows."""

from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

from ...contests.amateur.bands import band_label
from ...contests.amateur.calls import home_call
from ...contests.details import Shape, Side, details_of
from ...contests.qso import Qso
from ...contests.rulebook.category import Terms
from ...contests.rulebook.exchange import Kind
from ...contests.rulebook.rules import Rules
from ...contests.scoring.verdict import Status, Verdict
from ...operating.own_places import both_ends
from ...operating.session import OperatorSession
from ...storage.schema import Cause, GridEvent
from ..drawing.line import BLANK, GAP, Ink, Line, joined, ruled, span
from ..drawing.look import tuning

_MOST_KEPT_ROWS = 300
_IN_COLUMNS = (Shape.REPORT, Shape.GRID)
_FLAGS = {
    Status.DUPE: "DUPE",
    Status.OUTSIDE_PERIOD: "PERIOD",
    Status.OVER_TIME: "TIME",
    Status.WRONG_BAND: "BAND",
    Status.OTHER_BAND: "BAND",
    Status.WRONG_MODE: "MODE",
    Status.OTHER_MODE: "MODE",
    Status.OUTSIDE_SEGMENT: "FREQ",
    Status.TOO_MANY_IN_A_ROW: "RUN",
    Status.NOT_ELIGIBLE: "VOID",
    Status.BAD_CALL: "CALL?",
    Status.NO_OWN_GRID: "FROM?",
    Status.EXCLUDED: "X-QSO",
}


@dataclass(frozen=True, slots=True)
class _Column:
    title: str
    width: int  # negative to set the text against the right edge
    value: Callable[[Qso], str]
    ink: Ink = Ink.TEXT

    def cell(self, text: str) -> str:
        return text.rjust(-self.width) if self.width < 0 else text.ljust(self.width)


class LogRows:
    """The columns that this contest needs and this width allows."""

    def __init__(self, rules: Rules, terms: Terms, digits: int, width: int, has_operators: bool) -> None:
        def exchange(title: str, name: str, width: int, *, sent: bool) -> _Column:
            field = next(field for field in rules.exchange if field.name == name)
            return _Column(title, width, lambda qso: field.written((qso.sent if sent else qso.received).get(name, "")))

        self._points_width = 0 if not rules.is_contest else 5 if rules.distance else 3
        fields = [field for field in rules.exchange if field.kind is not Kind.REPORT]
        mode = _Column("MODE", 5 if "PSK31" in rules.modes else 4, lambda qso: qso.mode[:5])
        columns = [
            _Column("UTC", 4, lambda qso: f"{qso.time:%H%M}", Ink.DIM),
            _Column("BAND", -4, lambda qso: band_label(qso.band)),
        ]
        columns += [mode] if len(rules.modes) > 1 else []
        if terms.listener:
            columns.append(_Column("HEARD", 8, lambda qso: qso.my_call, Ink.STRONG))
        elif terms.rover and rules.has_grids and rules.is_contest:
            columns.append(
                _Column(
                    "FROM", rules.grid_length, lambda qso: qso.sent.get("grid", "")[: rules.grid_length], Ink.ACCENT
                )
            )
        elif rules.field("serial"):
            columns.append(exchange("SENT", "serial", -digits, sent=True))
        columns.append(_Column("CALL", 10 if width >= 52 else 8, lambda qso: qso.call, Ink.STRONG))
        for field in fields:
            size = field.length if field.kind is Kind.GRID else 4
            title = field.label.upper()[:4] if size == 4 else "LOC"
            columns.append(exchange(title, field.name, -digits if field.kind is Kind.SERIAL else size, sent=False))
        if not rules.is_contest:
            columns[-1:-1] = [exchange("SENT", "report", 4, sent=True), exchange("GOT", "report", 3, sent=False)]
        columns += (
            [_Column("OP", 6, lambda qso: home_call(qso.operator), Ink.DIM)]
            if (width >= 50 and has_operators) or (width >= 66 and terms.max_operators != 1 and not terms.rover)
            else []
        )
        if width >= (72 if rules.is_contest else 100):
            columns.insert(
                2,
                _Column("FREQ", -9, lambda qso: tuning(qso.band, qso.frequency_hz) if qso.frequency_hz else ""),
            )
        for spare in (mode, *(column for column in columns if column.title in ("SENT", "NR"))):
            if spare in columns and sum(abs(column.width) + 1 for column in columns) + 6 + self._points_width > width:
                columns.remove(spare)
        self._columns, self._width = columns, width
        self._details = [
            each for each in details_of(rules) if each.side is Side.RECEIVED and each.shape not in _IN_COLUMNS
        ]
        self._drawn: dict[int, tuple[Qso, Verdict, bool, Line]] = {}

    @property
    def titles(self) -> Line:
        return span(
            " " + " ".join(column.cell(column.title) for column in self._columns) + self._points("PTS"), Ink.DIM
        )

    def row(self, qso: Qso, verdict: Verdict, *, is_doubted: bool) -> Line:
        """A QSO and a verdict can't change, so a row is worked out once."""
        drawn = self._drawn.get(id(qso))
        if drawn is None or drawn[1] is not verdict or drawn[2] != is_doubted:
            if len(self._drawn) > _MOST_KEPT_ROWS:
                self._drawn.clear()
            drawn = self._drawn[id(qso)] = qso, verdict, is_doubted, self._row(qso, verdict, is_doubted)
        return drawn[3]

    def _points(self, text: str) -> str:
        return f" {text:>{self._points_width}}" if self._points_width else ""

    def _row(self, qso: Qso, verdict: Verdict, is_doubted: bool) -> Line:
        cells = (span(column.cell(column.value(qso)), column.ink) for column in self._columns)
        line = GAP + joined(cells) + span(f"{self._points(str(verdict.points))} ")
        if not qso.id:
            return line + span("UNSAVED", Ink.DANGER)
        if verdict.status is not Status.OK:
            line, flag = line.inked(Ink.DIM), span(_FLAGS.get(verdict.status, "EXCH?"), Ink.BAD)
        elif is_doubted:
            flag = span("CHECK", Ink.BAD)
        else:
            flag = span("MULT", Ink.GOOD) if verdict.new_multipliers else BLANK
        marks = joined([flag, span("GUESS" * qso.guessed, Ink.ACCENT)])
        ends = span(" ".join(both_ends(qso)), Ink.GOOD)
        extras = span(" ".join(filter(None, (each.of(qso) for each in self._details))), Ink.DIM)
        whole = line + joined([marks, ends, extras])
        if len(whole) <= self._width:
            return whole
        # Half a reference looks like another one. It matters more than the locator of that summit or park.
        first = len(qso.references[0]) if qso.references else 0
        if first and not self._points_width and len(whole) - len(extras) + first + 1 > self._width:
            line = line[: -1 - len(self._columns[-1].cell(self._columns[-1].value(qso)))]
            ends = ends if len(line + joined([marks, ends])) + 1 + first <= self._width else BLANK
        return _cut_at_a_word(line + joined([marks, ends, extras]), self._width, keep=len(line + marks))


def _cut_at_a_word(line: Line, width: int, keep: int) -> Line:
    """The start that is kept is better cut short than left out."""
    if len(line.text.rstrip()) <= width:
        return line
    return (line[: max(keep, line.text.rfind(" ", 0, width + 1))] + span("…", Ink.DIM))[:width]


_rows_for = lru_cache(maxsize=4)(LogRows)


def log_rows(session: OperatorSession, width: int) -> LogRows:
    digits = max(4, len(str(len(session.scorer.scored))))
    return _rows_for(session.rules, session.scorer.terms, digits, width, len(session.operators) > 1)


def row_count(session: OperatorSession) -> int:
    return len(session.scorer.scored) + len(_moves(session))


def latest_rows(session: OperatorSession, width: int, room: int, selected: Qso | None) -> list[Line]:
    """The titles, and so many rows from the end of the log; or from a little after the selected QSO."""
    scored, rows = session.scorer.scored, log_rows(session, width)
    room, end = max(0, room), len(scored)
    if selected:
        after = bisect_right(scored, selected.time, key=lambda each: each[0].time)
        at = next((at for at in range(after - 1, -1, -1) if scored[at][0].id == selected.id), end)
        end = min(end, max(at + 2, room))
    moves = [] if selected else _moves(session)[-room:]
    # A QSO's time is cut to the second. Within the second of a move, its own grid tells which side it belongs on.
    places = {(event.time.replace(microsecond=0), event.grid[:4]): place for place, event in enumerate(moves)}
    timed = [(event.time.replace(microsecond=0), place, _grid_row(event, width)) for place, event in enumerate(moves)]
    for qso, verdict in scored[max(0, end - room) : end]:
        line = rows.row(qso, verdict, is_doubted=bool(session.doubt_about(qso)))
        if selected is not None and qso.id == selected.id:
            line = line.fit(width).inked(Ink.SELECTED)
        timed.append((qso.time, places.get((qso.time, qso.my_grid), -1), line))
    timed.sort(key=lambda each: each[:2])
    return [rows.titles, *(line for *_, line in timed[len(timed) - min(room, len(timed)) :])]


def _moves(session: OperatorSession) -> list[GridEvent]:
    events = session.grid_changes if session.rules.has_grids else []
    before = [session.entry.sent.get("grid", ""), *(event.grid for event in events)]
    return [event for event, old in zip(events, before, strict=False) if event.grid[:4] != old[:4]]


@lru_cache(maxsize=64)
def _grid_row(event: GridEvent, width: int) -> Line:
    by_gps = event.cause is Cause.GPS
    title = span(f"{'entered' if by_gps else 'set to'} {event.grid}", Ink.ACCENT)
    if by_gps and event.position:
        for detail in (f" {event.position}", f" ±{event.error_m:.0f} m" if event.error_m else ""):
            if len(title) + len(detail) + 10 > width:
                break
            title += span(detail, Ink.DIM)
    return span(f" {event.time:%H%M} ", Ink.DIM) + ruled(title, width - 6)

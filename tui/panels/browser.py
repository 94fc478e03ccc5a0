"""The log browser: search the log, and see why a QSO scored what it did."""

from collections.abc import Callable
from datetime import datetime
from functools import lru_cache

from ...contests.amateur.bands import band_label, parse_band
from ...contests.amateur.modes import parse_mode
from ...contests.details import Shape, Side, details_of
from ...contests.qso import Qso
from ...contests.rulebook.exchange import exchange_words
from ...contests.scorer import Scorer
from ...contests.scoring.verdict import Status, Verdict
from ...operating.session import OperatorSession
from ..drawing.line import BLANK, Ink, Line, ruled, span, wrapped
from ..drawing.look import Look, tuning
from ..drawing.typing_box import TypingBox
from .log_rows import log_rows

_Test = Callable[[Qso, Verdict], bool]
_WHY_ROWS = 3
_ROOM_FOR_DATES = 60  # on a narrower screen, the title has the selected QSO's date


class Browser:
    def __init__(self, session: OperatorSession, search: str = "") -> None:
        self.search = TypingBox(search.upper(), longest=60)
        self._session = session
        self._from_end = 0
        self._moved_in = ""  # the search in which `_from_end` was chosen

    @property
    def selected(self) -> Qso | None:
        found = self._matches()
        return self._session.scorer.scored[found[-1 - self._from_end]][0] if found else None

    def move(self, rows: int) -> None:
        self._matches()
        self._from_end -= rows

    def draw(self, width: int, height: int, look: Look) -> list[Line]:
        found, scored = self._matches(), self._session.scorer.scored
        digits = len(str(len(scored)))
        title, count = span("Log", Ink.ACCENT), span(f"{len(found):,} of {len(scored):,} QSOs", Ink.DIM)
        if not found:
            return [ruled(title, width, count), *wrapped(span("No QSO fits.", Ink.DIM), width)]
        at = len(found) - 1 - self._from_end
        date_form = _date_form(scored[0][0].time, scored[-1][0].time)
        if date_form and width < _ROOM_FOR_DATES:
            title, date_form = title + span(f" {scored[found[at]][0].time:%d %b}", Ink.DIM), ""
        date_width = len(scored[0][0].time.strftime(date_form))
        rows = log_rows(self._session, width - digits - 1 - date_width)
        why = [row for text in self._why(*scored[found[at]]) for row in wrapped(text, width)]
        why += [BLANK] * (_WHY_ROWS - len(why))
        room = max(1, height - 3 - len(why))
        end = max(min(room, len(found)), len(found) - self._from_end // room * room)
        titles = span(f" {'#':>{digits}}{' DATE' * bool(date_width):{date_width}}", Ink.DIM) + rows.titles
        lines = [ruled(title, width, count), titles]
        for place in range(max(0, end - room), end):
            qso, verdict = scored[found[place]]
            row = rows.row(qso, verdict, is_doubted=bool(self._session.doubt_about(qso)))
            line = span(f" {found[place] + 1:{digits}}{qso.time.strftime(date_form)}", Ink.DIM) + row
            lines.append(line.fit(width).inked(Ink.SELECTED) if place == at else line)
        return [*lines, *[BLANK] * (room + 2 - len(lines)), ruled(BLANK, width), *why]

    def _matches(self) -> list[int]:
        scorer, search = self._session.scorer, self.search.text
        found = _found(scorer, len(scorer.scored), search, self._session.doubt_about)
        self._from_end = min(max(self._from_end, 0), max(0, len(found) - 1)) if search == self._moved_in else 0
        self._moved_in = search
        return found

    def _why(self, qso: Qso, verdict: Verdict) -> list[Line]:
        scorer, rules = self._session.scorer, self._session.rules
        sent, received = (" ".join(exchange_words(rules.exchange, side)) for side in (qso.sent, qso.received))
        facts = f"{qso.time:%Y-%m-%d %H%M} {tuning(qso.band, qso.frequency_hz)} {qso.mode}, sent {sent}, got {received}"
        lines = [span(f"{facts}, at {qso.position}" if qso.position else facts, Ink.DIM)]
        if qso.my_references:
            lines[0] += span(f", from {' '.join(qso.my_references)}", Ink.ACCENT)
        own = (
            each for each in details_of(rules) if each.side is Side.SENT and each.shape in (Shape.STATE, Shape.WATTS)
        )
        for label, value in (*((each.label, each.of(qso)) for each in own), ("Op", qso.operator)):
            lines[0] += span(f", {label.lower()} {value}" * bool(value), Ink.DIM)
        if doubt := self._session.doubt_about(qso):
            lines.append(span(f"Check it: {doubt}", Ink.BAD))
        if verdict.status is Status.DUPE and (first := scorer.dupe_of(qso)):
            own = first.sent.get("grid", "")[:6] if rules.anyone_moves else first.my_grid
            where = f" from {own}" if scorer.terms.rover else ""
            if first.time >= qso.time and rules.distance and rules.distance.longest_counts:
                return [*lines, span(f"No points: the QSO at {first.time:%H%M} is longer", Ink.BAD)]
            return [
                *lines,
                span(f"No points: worked at {worked_at(first, qso)} on {band_label(first.band)}{where}", Ink.BAD),
            ]
        if verdict.status is not Status.OK:
            return [*lines, span(f"No points: {verdict.status.reason}", Ink.BAD)]
        if not rules.is_contest:
            return lines
        rule = scorer.points_table.rule_for(qso)
        because = rule.condition.describe(qso) if rule else ""
        parts = [f"{verdict.points} pt{'s' * (verdict.points != 1)}" + (f" for {because}" if because else "")]
        parts += [f"{verdict.km:,} km"] * bool(verdict.km)
        for each in scorer.multipliers_of(qso):
            scope = " ".join(band_label(str(value)) for value in each.scope if value)
            state = "is new" if each in verdict.new_multipliers else "was not new"
            parts.append(f"{each.name} {each.value} {state}" + (f" ({scope})" if scope else ""))
        return [*lines, span("; ".join(parts), Ink.GOOD)]


def worked_at(earlier: Qso, qso: Qso) -> str:
    """With the day, if that was on another weekend."""
    return f"{earlier.time:%H%M}" + f" on {earlier.time.day} {earlier.time:%b}" * ((qso.time - earlier.time).days > 2)


def _date_form(first: datetime, last: datetime) -> str:
    """For the column of dates, which a log of one day does without."""
    return "" if first.date() == last.date() else " %d %b" if first.year == last.year else " %Y-%m-%d"


@lru_cache(maxsize=1)
def _found(scorer: Scorer, count: int, search: str, doubt_about: Callable[[Qso], str]) -> list[int]:
    """Among the first `count` QSOs. A scorer is only ever added to, so its answer for those never changes."""
    found = list(range(count))
    for test in _tests(search, doubt_about):
        found = [number for number in found if test(*scorer.scored[number])]
    return found


def _tests(search: str, doubt_about: Callable[[Qso], str]) -> list[_Test]:
    """Each word narrows the list: a band, a mode, FROM and a grid, DUPE, MULT, ZERO, CHECK, or some other text."""
    tests: list[_Test] = []
    words = iter(search.upper().split())
    for word in words:
        if word == "FROM":
            grid = next(words, "")
            tests.append(lambda qso, _, grid=grid: qso.my_grid.startswith(grid[:4]))
        elif band := parse_band(word):
            tests.append(lambda qso, _, band=band: qso.band == band)
        elif word == "CHECK":
            tests.append(lambda qso, _: bool(doubt_about(qso)))
        elif word in _BY_VERDICT:
            tests.append(_BY_VERDICT[word])
        else:
            tests.append(_mentions(word))
    return tests


def _mentions(word: str) -> _Test:
    mode = parse_mode(word)

    def test(qso: Qso, _: Verdict) -> bool:
        values = (value for name, value in qso.received.items() if name != "report")
        exchange = (*qso.my_references, *" ".join(values).upper().split())
        return word in qso.call or qso.mode == mode or any(value.startswith(word) for value in exchange)

    return test


_BY_VERDICT: dict[str, _Test] = {
    "DUPE": lambda _, verdict: verdict.status is Status.DUPE,
    "MULT": lambda _, verdict: bool(verdict.new_multipliers),
    "GUESS": lambda qso, _: qso.guessed,
    "ZERO": lambda _, verdict: verdict.status is not Status.OK,
}

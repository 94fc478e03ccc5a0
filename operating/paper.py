"""Typing in a paper log, where each QSO brings its own time."""

from datetime import UTC, date, datetime, time, timedelta

from ..contests.rulebook.period import Period
from ..storage.records import PaperLog

_DAY, _SLIP = timedelta(days=1), timedelta(hours=1)


def paper_moment(paper: PaperLog, clock: time, period: Period) -> datetime:
    """On the day of the QSO before, unless midnight lies between them: 0001 after 2358, and 2359 after that.

    It is never before the day that was named. One that would lie well before the contest is on the next day, as after a
    night's break.
    """
    moment = datetime.combine(paper_day(paper), clock, UTC)
    if paper.last and moment < paper.last - _DAY / 2:
        moment += _DAY
    elif paper.last and moment > paper.last + _DAY - _SLIP and moment.date() > paper.day:
        moment -= _DAY
    return moment + _DAY if moment < period.part_at(moment).start - _SLIP and moment + _DAY in period else moment


def paper_day(paper: PaperLog) -> date:
    return paper.last.date() if paper.last else paper.day

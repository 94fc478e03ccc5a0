"""A log that was kept in local time."""

from collections.abc import Sequence
from datetime import UTC, datetime
from functools import cache

from ..contests.rulebook.rules import Rules
from ..errors import GridhopError
from .left_out import Timed
from .raw_log import Problems, RawLog

LOCAL_TIME = "LOCAL-TIME"  # among a file's headers, if it says that its times are local: an offset such as -0600
UNNAMED_ZONE = "Y"  # in place of the offset


def in_utc(timed: Timed, rules: Rules, start: datetime | None, raw: RawLog, problems: Problems) -> Timed:
    """The rows with their times as they were meant: in the sponsor's zone, if only so do they fit the contest."""
    if raw.format == "edi":  # only a program writes one, and a band's file may hold just one QSO that was late
        return timed
    # Only a sheet states a zone. Another format's header of that name may hold anything.
    stated = raw.headers.get(LOCAL_TIME, "") if raw.format in ("csv", "xlsx", "ods") else ""
    zone, is_local = rules.time_zone, bool(stated)
    if is_local and stated != UNNAMED_ZONE:
        zone = datetime.strptime(stated, "%z").tzinfo
    if is_local and not zone:
        raise GridhopError(
            f"{problems.name} has only local times, and doesn't say where; add a column of UTC times, "
            "or put the offset in the heading, as in Time (UTC-6)"
        )
    if not zone:
        return timed
    runnings = cache(lambda year: [rules.schedule.starting(start)] if start else rules.schedule.runnings(year))

    def fitting(times: Sequence[datetime]) -> int:
        return sum(any(time in period for period in runnings(time.year)) for time in times)

    written = [time for _, time in timed]
    meant = [time.replace(tzinfo=zone).astimezone(UTC) for time in written]
    if not timed or not (is_local or (not fitting(written) and fitting(meant) > len(meant) / 2)):
        return timed
    why = "its times are local" if is_local else "its times fit the contest only as local time"
    problems.note(0, f"{why}, so they are read as those of {zone}: {written[0]:%H%M} is {meant[0]:%H%M} UTC")
    return [(row, time) for (row, _), time in zip(timed, meant, strict=True)]

"""`:export` of the plan."""

from collections.abc import Callable
from pathlib import Path

from ..logbook.histories import CallHistories
from ..logbook.index import LogbookError, opened
from ..planning.briefing import Briefing, briefings
from ..planning.checks import Length
from ..planning.entries import PlanLines
from ..planning.exports import plan_contents
from ..planning.keeping import StoredPlan
from ..planning.report import PlanReport
from ..station.station import Station
from ..storage.export import export


def plan_export(
    station: Station, format: str, path: Path | None, length: Length, miles: bool
) -> Callable[[], tuple[list[Path], list[str]]]:
    """Work for another thread, which gives the file and what must be said about it."""
    log, stored, file, now = station.live_log.log, StoredPlan.of(station.file), station.file, station.now()

    def work() -> tuple[list[Path], list[str]]:
        found, trouble = [Briefing()] * len(stored.plan.stops), []
        if format == "plan-html":
            histories = CallHistories(station.equipment.call_histories)
            try:
                with opened() as index:
                    found = briefings(stored.plan.stops, log, file.id, index, histories)
            except LogbookError as error:
                trouble = [f"No known stations: {error}"]
        data, said = plan_contents(PlanReport(stored, log, PlanLines.of(log, now), length, found, miles, now), format)
        return export(log, format, path, folder=file.path.parent, log_id=file.id, made=data), [*said, *trouble]

    return work

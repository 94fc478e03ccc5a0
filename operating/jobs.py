"""`:check` and `:export`. Each works on a copy of the log in a thread of its own, so that typing goes on."""

import os
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ..check.findings import Finding
from ..contests.log import Log
from ..diagnostics import unexpected
from ..errors import GridhopError
from ..places.directory import Directory
from ..station.station import Station
from ..storage.assisted import assistance_findings
from ..storage.records import SpotsSeen
from ..storage.suspects import suspect_findings
from ..storage.unlogged import unlogged_findings

_MOST_RUNNING = 8
CLOSING_WAIT_S = 20.0


@dataclass(frozen=True, slots=True)
class Report:
    files: list[Path]
    findings: list[Finding] | None  # None if the QSOs were not checked
    how_to_send: list[str]


class Job:
    """Once it has ended, it has a `report` or a `failure`."""

    def __init__(self, name: str, target: object, work: Callable[[], Report], after: "Job | None") -> None:
        self.name, self.target = name, target
        self.report: Report | None = None
        self.failure = ""
        self.thread = threading.Thread(target=self._run, args=(work, after), name=name, daemon=True)
        self.thread.start()

    def _run(self, work: Callable[[], Report], after: "Job | None") -> None:
        if after:
            after.thread.join()  # or an older log could be written over a newer one
        try:
            self.report = work()
        except GridhopError as error:
            self.failure = str(error)
        except OSError as error:
            self.failure = f"the {self.name} failed: {error.strerror or error}"
        except Exception as error:
            self.failure = unexpected(f"running the {self.name}", error)


_Doubts = Callable[[Log], list[Finding]]


class Jobs:
    def __init__(self, station: Station) -> None:
        self.running: list[Job] = []
        self._station = station

    def check(self) -> Job:
        log, doubts = self._station.live_log.log, self._doubts()
        return self._start("check", None, lambda: _report(log, [], doubts))

    def export(self, format: str, path: str) -> Job:
        """With no format, the sponsor's; `lotw` is ADIF in a file for each own grid. With no path, beside the log."""
        station, format = self._station, format
        log, changes = station.live_log.log, list(station.grid_history.events)
        doubts = self._doubts()
        track = station.file.track() if format in ("gpx", "html") else ()
        plan, visits, skeds = station.plans.ours, list(station.plans.visits), station.skeds.all

        def work() -> Report:
            from ..planning.page import plan_beside
            from ..storage.export import export, not_exported

            written = export(
                log,
                "adif" if format == "lotw" else format,
                Path(os.path.expanduser(path)) if path else None,
                folder=station.file.path.parent,
                track=track,
                grid_changes=changes,
                per_grid=format == "lotw",
                find_place=Directory().find,
                log_id=station.file.id,
                planned=partial(plan_beside, plan, visits, skeds) if plan.stops else None,
            )
            return _report(log, written, doubts, not_exported(log, format), format)

        return self._start("export", (format, path), work)

    def export_plan(self, format: str, path: str, length: Callable[[float], str], *, miles: bool) -> Job:
        """`length` words a distance in metres."""
        from .plan_jobs import plan_export

        write = plan_export(self._station, format, Path(os.path.expanduser(path)) if path else None, length, miles)

        def work() -> Report:
            files, said = write()
            return Report(files, None, said)

        return self._start("export", (format, path), work)

    def take_ended(self) -> list[Job]:
        ended = [job for job in self.running if not job.thread.is_alive()]
        self.running = [job for job in self.running if job not in ended]
        return ended

    def close(self) -> str:
        """Let exports finish, unless one has stalled. Gives what went wrong that the screen never showed."""
        deadline_s, exports = time.monotonic() + CLOSING_WAIT_S, [job for job in self.running if job.name == "export"]
        for job in exports:
            job.thread.join(max(0.0, deadline_s - time.monotonic()))
        self.running = []
        return "\n".join(
            f"Not exported: {job.failure or 'the disk did not answer'}" for job in exports if not job.report
        )

    def _doubts(self) -> _Doubts:
        """As they stand now, to be worked out in the job's thread."""
        suspects, set_aside = self._station.unproven.suspects, self._station.set_aside.all()
        seen = self._station.file.notes.get(SpotsSeen)
        return lambda log: [
            *assistance_findings(log, seen),
            *suspect_findings(suspects),
            *unlogged_findings(log, set_aside),
        ]

    def _start(self, name: str, target: object, work: Callable[[], Report]) -> Job:
        if sum(job.thread.is_alive() for job in self.running) >= _MOST_RUNNING:
            raise GridhopError(f"{_MOST_RUNNING} exports or checks are still running; wait for one to end")
        before = next((job for job in reversed(self.running) if job.target == target), None)
        self.running.append(Job(name, target, work, before))
        return self.running[-1]


def _report(log: Log, files: list[Path], doubts: _Doubts, remarks: Sequence[str] = (), format: str = "") -> Report:
    from ..check.log import check_export, how_to_send

    return Report(files, [*check_export(log, format), *doubts(log)], [*remarks, *how_to_send(log, format)])

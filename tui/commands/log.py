"""Commands about the log as a whole."""

import os
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from pathlib import Path

from ...contests.bands import band_label
from ...contests.calls import parse_call
from ...contests.period import parse_when
from ...contests.qso import Qso
from ...errors import GridhopError
from ...logbook.schema import Sked
from ...operating.draft import read_clock, read_tuning
from ...station.repairs import numbered, set_own_grid, shift_time
from ...text import counted
from ..drawing.line import BLANK, Ink, Line, span
from ..panels.browser import Browser
from ..panels.panel import TextPanel
from .command import Command, Context


def _chosen(context: Context, which: str) -> list[Qso]:
    """The QSOs with these numbers; with none, the one being edited or browsed, or else the last."""
    logger = context.logger
    if which:
        return numbered(context.session.live_log, which)
    qso = (
        logger.editor.qso
        if logger.editor
        else logger.browser.selected
        if logger.browser
        else context.session.station.last_qso
    )
    if qso is None:
        raise GridhopError("there is no QSO yet")
    return [context.session.live_log.file.qsos.get(qso.id, qso)]


def _done(context: Context, text: str) -> None:
    context.logger.editor = None
    context.say(f"{text}. :undo takes it back")


def _browse(context: Context) -> None:
    logger = context.logger
    logger.browser = None if logger.browser and not context.text else Browser(context.session, context.text)


def _delete(context: Context) -> None:
    qsos = _chosen(context, context.text)
    what = f"the QSO with {qsos[0].call}" if len(qsos) == 1 else counted(len(qsos), "QSO")
    context.session.live_log.amend(f"the deletion of {what}", delete=qsos)
    _done(context, f"Deleted {what}")


def _exclude(context: Context) -> None:
    qsos = _chosen(context, context.text)
    excluded = not all(qso.excluded for qso in qsos)
    label = f"{counted(len(qsos), 'QSO')} {'marked X-QSO' if excluded else 'counted again'}"
    context.session.live_log.amend(label, change=[replace(qso, excluded=excluded) for qso in qsos])
    _done(context, label)


def _set_grid(context: Context) -> None:
    grid, which = context.words(1, 2)
    label = set_own_grid(context.session.live_log, _chosen(context, which), grid)
    _done(context, f"Set {label}; the others logged the grid you sent")


def _shift(context: Context) -> None:
    amount, which = context.words(1, 2)
    _done(context, f"Shifted {shift_time(context.session.live_log, _chosen(context, which), amount)}")


def _serial(context: Context) -> None:
    if context.text.lower() != "reset":
        context.refuse()
    session = context.session
    session.station.file.forget_serials(session.live_log.seat)
    session.fix_serial()
    context.say("Serials go on from the highest in the log")


def _undo(context: Context) -> None:
    if context.session.unwipe():
        context.logger.cursor.go_to(context.logger.wiped_in)
        context.say("Brought back the wiped entry")
        return
    label = context.session.live_log.undo()
    context.logger.editor = None
    context.say(f"Undid {label}. :redo brings it back" if label else "There is nothing to undo")


def _redo(context: Context) -> None:
    label = context.session.live_log.redo()
    context.say(f"Brought back {label}" if label else "There is nothing to redo")


def _sked(context: Context) -> None:
    station, (call, band, clock) = context.session.station, context.words(3, 3)
    tuned, now = read_tuning(band, context.session.rules.bands), station.now()
    if tuned is None:
        raise GridhopError(f"{band} is not a band")
    if clock.startswith("+") and clock[1:].isascii() and clock[1:].isdigit() and len(clock) < 6:
        time = now + timedelta(minutes=int(clock))
    else:
        time = datetime.combine(now.date(), read_clock(clock), UTC)
        time += timedelta(days=time < now - timedelta(minutes=10))
    sked = Sked(time, parse_call(call), tuned[0])
    station.file.add_sked(sked)
    station.skeds = station.file.skeds()
    context.say(f"Sked with {sked.call} on {band_label(sked.band)} at {time:%H%M}")


def _unsked(context: Context) -> None:
    station, call = context.session.station, parse_call(context.words(1, 1)[0])
    skeds = [sked for sked in station.skeds if sked.call == call]
    for sked in skeds:
        station.file.drop_sked(sked)
    station.skeds = station.file.skeds()
    context.say(f"Dropped {counted(len(skeds), 'sked')} with {call}")


def _headers(context: Context) -> None:
    from ..screens.log_forms import HeadersForm

    context.host.show(HeadersForm(context.logger))


def _start(context: Context) -> None:
    live_log = context.session.live_log
    start = None if context.text.lower() == "official" else parse_when(context.text, context.session.station.now())
    live_log.amend("the move of the contest period", entry=replace(live_log.entry, start=start))
    context.say(f"The contest runs from {live_log.without_qsos.expected_period}")


def _findings(context: Context) -> list[Line]:
    from ...check.log import check, how_to_send

    log, lines = context.session.live_log.log, []
    for finding in check(log):
        lines.append((span("FAULT ", Ink.BAD) if finding.is_fault else span("Note ", Ink.ACCENT)) + span(str(finding)))
    return [
        *(lines or [span("Nothing that the sponsor would object to.", Ink.GOOD)]),
        BLANK,
        *map(span, how_to_send(log)),
    ]


def _export(context: Context) -> None:
    from ...logbook.export import export

    station, (format, _, path) = context.session.station, context.text.partition(" ")
    format = format.lower() or "cabrillo"
    written = export(
        station.live_log.log,
        "adif" if format == "lotw" else format,
        Path(os.path.expanduser(path.strip())) if path.strip() else None,
        folder=station.file.path.parent,
        track=station.file.track() if format == "gpx" else (),
        grid_changes=station.navigator.events,
        per_grid=format == "lotw",
    )
    files = [span("Wrote ", Ink.GOOD) + span(str(file)) for file in written]
    context.logger.show(TextPanel(context.session, "Export", [*files, BLANK, *_findings(context)]))


def _check(context: Context) -> None:
    context.logger.show(TextPanel(context.session, "Check", _findings(context)))


def _quit(context: Context) -> None:
    live_log = context.session.live_log
    if live_log.unsaved:
        live_log.save_unsaved()
    if live_log.unsaved and not live_log.rescue.path and context.text.lower() != "anyway":
        raise GridhopError("no disk has taken the unsaved QSOs. :export them elsewhere, then :quit anyway")
    context.host.leave()


COMMANDS = (
    Command("log", "[SEARCH]", "browse and search the log, with each QSO's number", _browse),
    Command(
        "edit",
        "[N]",
        "edit the last QSO, or number N",
        lambda context: context.logger.edit(_chosen(context, context.text)[0]),
    ),
    Command("delete", "[N-M]", "delete the last QSO, the one being edited, or these", _delete),
    Command("exclude", "[N-M]", "keep QSOs in the log as X-QSO, or count them again", _exclude),
    Command("setgrid", "GRID [N-M]", "set the own grid of QSOs: 7, 12-20, 12- or all", _set_grid),
    Command("shift", "+MIN [N-M]", "shift the time of QSOs: +15, -1h, +1d", _shift),
    Command("serial", "reset", "reuse the serials of deleted QSOs, as after practice", _serial),
    Command("undo", "", "bring back a wiped entry, or take back the last change", _undo),
    Command("redo", "", "make an undone change again", _redo),
    Command("sked", "CALL BAND UTC", "note a sked, at 1930 or in +20 minutes", _sked),
    Command("unsked", "CALL", "drop a station's skeds", _unsked),
    Command("headers", "", "change your call, category and Cabrillo headers", _headers),
    Command("start", "WHEN", "move the contest period: now, 2026-07-04T14:00 or official", _start),
    Command("check", "", "what the sponsor would object to", _check),
    Command("export", "[FORMAT [PATH]]", "write cabrillo, adif, lotw, xlsx, csv or gpx beside the log", _export),
    Command("quit", "", "leave; everything is saved already", _quit),
)

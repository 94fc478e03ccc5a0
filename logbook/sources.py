"""Reads one file, a log of ours or another program's, into the rows that the index keeps."""

import json
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ..contests.amateur.calls import home_call
from ..contests.amateur.origin import relay_of
from ..contests.catalogue import everyday_log
from ..contests.log import Entry, Log
from ..contests.qso import GRID, NAME, NOTE, QTH, STATE, Qso
from ..contests.rulebook.exchange import Kind
from ..errors import GridhopError
from ..formats.edi.record import SPOILT
from ..gps.locator import is_grid
from ..storage.records import StationBands
from ..storage.store import LogFile, is_log_file
from ..text import plain
from .index import FileKind
from .searching import folded

_ANY_CALL = ("",)
_HEADER_LENGTH = 2_000
Key = tuple[str, int, str]  # station, minute and band: what no export loses


@dataclass(frozen=True, slots=True)
class SourceFile:
    kind: FileKind
    log: Log  # with only the QSOs that belong in the logbook
    log_id: str = ""  # the same in its copies, and after a move
    actions: int = 0
    revisions: Mapping[Key, int] = field(default_factory=dict)  # of every QSO that the log holds or ever held
    bands: Collection[StationBands] = ()
    remarks: tuple[str, ...] = ()  # on what is left out


def read_source(path: Path) -> SourceFile:
    try:
        source = _our_log(path) if is_log_file(path) else _other_file(path)
    except OSError as error:
        raise GridhopError(f"{path} can't be read: {error.strerror}") from error
    if source.log.terms.listener:
        remark = f"{path.name} is a listener's log, so its QSOs stay out"
        return SourceFile(source.kind, source.log.with_qsos(()), source.log_id, remarks=(remark,))
    return replace(source, log=source.log.with_qsos([qso for qso in source.log.qsos if qso.call != SPOILT]))


def rows_of(source: SourceFile) -> Iterator[tuple[Any, ...]]:
    """In the order of the table `qsos`, from `station` to `my_places`."""
    names = [each.name for each in source.log.rules.exchange if each.kind is Kind.CODE]
    standing = set()
    for number, qso in enumerate(source.log.qsos):
        standing.add(key := _key(qso.call, qso.minute, qso.band))
        got, places = qso.received, " ".join(qso.references)
        grid, name = got.get(GRID, "").upper(), plain(got.get(NAME, ""))
        codes = {each: got[each] for each in names if each in got}
        texts = (qso.call, name, places, *qso.my_references, *(got.get(each, "") for each in (QTH, STATE, NOTE)))
        yield (
            *(*key, True, source.revisions.get(key, 0), number, int(qso.time.timestamp()), qso.call, qso.mode),
            *(qso.sent.get(GRID, "").upper(), grid if is_grid(grid) else "", name, places),
            *(json.dumps(codes) if codes else "", qso.guessed, bool(relay_of(qso.propagation))),
            folded(" ".join(filter(None, (*texts, *codes.values())))),
            home_call(qso.operator) if qso.operator else None,
            " ".join(qso.my_references),
        )
    yield from ((*key, False, count, *[None] * 14) for key, count in source.revisions.items() if key not in standing)


def _key(call: str, minute: int, band: str) -> Key:
    return home_call(call), minute, band


def _our_log(path: Path) -> SourceFile:
    with LogFile.open(path, read_only=True) as file:
        log, trail, bands = file.log, file.trail(), file.notes.all(StationBands).values()
    counts, revisions = Counter(id_ for id_, *_ in trail), dict[Key, int]()
    cleared = _cleared_out([id_ for id_, *_ in trail], {qso.id for qso in log.qsos})
    for id_, time_s, band, call, _ in trail:
        key = _key(call, int(time_s // 60), band)
        revisions[key] = max(0 if id_ in cleared else counts[id_], revisions.get(key, 0))
    real = _without_practice(log, {id_ for id_, *_, is_typed in trail if is_typed})
    left_out = len(log.qsos) - len(real)
    remarks = (f"{path.name}: practice QSOs stay out ({left_out:,})",) if left_out else ()
    return SourceFile(FileKind.LOG, log.with_qsos(real), file.id, file.newest_action, revisions, bands, remarks)


def _cleared_out(versions: Sequence[int], standing: Collection[int]) -> set[int]:
    """The QSOs that went when the log was last emptied. It was a template, perhaps: its original keeps them."""
    last, reach, end = {id_: at for at, id_ in enumerate(versions)}, 0, 0
    for at, id_ in enumerate(versions):
        if id_ in standing:
            break
        reach = max(reach, last[id_])
        end = at + 1 if reach == at else end
    return set(versions[:end])


def _without_practice(log: Log, typed: Collection[int]) -> list[Qso]:
    """Practice is what was typed before the contest, or while the screen said so. What was imported was really made."""
    if not log.rules.is_contest:
        return list(log.qsos)
    period = log.expected_period
    is_all_practice = log.period != period
    start = period.part_at(min((qso.time for qso in log.qsos if qso.time in period), default=period.start)).start
    return [qso for qso in log.qsos if qso.id not in typed or not (is_all_practice or qso.time < start)]


def _other_file(path: Path) -> SourceFile:
    from ..formats.reading import read_for, read_log

    reading = read_log(path)
    log = reading.log
    if reading.left_out and not log.terms.listener:
        # A contest takes one call's QSOs, and none by satellite. A logbook takes those under one's other calls too.
        rules = everyday_log().rules()
        reading = read_for(Log(rules, Entry(log.entry.call, rules.default_category, log.entry.year)), path, _ANY_CALL)
        log = log if len(reading.log.qsos) <= len(log.qsos) else reading.log
    left_out = (f"{path.name}: {count:,} left out ({why})" for why, count in reading.left_out.items())
    faults = (line for line in reading.problems if line in reading.faults)
    kind = FileKind.EXPORT if "gridhop" in reading.text[:_HEADER_LENGTH].lower() else FileKind.FOREIGN
    # Such a file has no id. How it begins is what outlasts a move, corrected calls and further QSOs.
    start = min(((qso.minute, qso.band) for qso in log.qsos), default=None)
    log_id = f"{reading.format} {log.entry.call} {start[0]} {start[1]}" if start else ""
    return SourceFile(kind, log, log_id, remarks=(*faults, *left_out))

"""Writes a log as EDI: a file for each band and own locator."""

import re
import textwrap
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ... import __version__
from ...contests.amateur.calls import home_call
from ...contests.amateur.countries import country_of
from ...contests.amateur.modes import mode_class
from ...contests.log import Log
from ...contests.qso import Qso
from ...contests.rulebook.category import SECTION
from ...contests.rulebook.exchange import Kind
from ...contests.scorer import Scorer, score
from ...contests.scoring.tally import Tally
from ...contests.scoring.verdict import Status, Verdict
from ...errors import GridhopError
from ..ascii import to_ascii
from ..cabrillo.tags import CONTEST_TAG, START_TAG
from ..exchanges import MISSING
from ..headers import entry_headers, own_headers
from .keys import ENTRY_TAGS, LONGEST_LINE, OF_THE_STATION, UNSCORED_TAG, band_name, value_on
from .record import SPOILT, EdiRecord

_Scored = Sequence[tuple[Qso, Verdict]]

_MODE_CODES = {"SSB": "1", "PH": "1", "CW": "2", "AM": "5", "FM": "6", "RTTY": "7", "SSTV": "8", "ATV": "9"}
# A record has no frequency, few modes and no mark for a QSO that isn't claimed, so it may hide these.
_MAY_NOT_SHOW = (Status.EXCLUDED, Status.WRONG_MODE, Status.OTHER_MODE, Status.OUTSIDE_SEGMENT, Status.OTHER_BAND)
_LONGEST_FIELD = 20
_BONUS_KEYS = {"their_grid": "CWWL", "their_country": "CDXC"}  # any other bonus is one for exchanges


class BandFile(NamedTuple):
    """What one file holds."""

    band: str
    locator: str


def write_edi(log: Log) -> dict[str, str]:
    """Each file's text, by the words that tell it from the others: `145MHz`, or `435MHz-JO65FR`."""
    if not log.rules.has_grids or log.terms.listener:
        raise GridhopError(f"EDI is for stations that exchange locators, which this entry in {log.rules.name} doesn't")
    log = _with_own_locators(log)
    scorer = score(log)
    parts: defaultdict[BandFile, list[tuple[Qso, Verdict]]] = defaultdict(list)
    for qso, verdict in scorer.scored:
        parts[_part_of(qso, log)].append((qso, verdict))
    if not (labels := part_labels(log)):
        raise GridhopError("the log has no QSO on a band of the contest, so there is no band to write a file for")
    return {label: _file(log, part, parts[part], scorer) for part, label in labels.items()}


def part_labels(log: Log) -> dict[BandFile, str]:
    """Lowest band first. The locator is named only where a band has several."""
    bands = log.rules.bands
    parts = dict.fromkeys(_part_of(qso, log) for qso in _with_own_locators(log).qsos if qso.band in bands)
    files_on = Counter(part.band for part in parts)
    labels = {}
    for part in sorted(parts, key=lambda part: bands.index(part.band)):
        place = f"-{part.locator or 'no-locator'}" if files_on[part.band] > 1 else ""
        labels[part] = band_name(part.band).replace(" ", "").replace(",", ".") + place
    return labels


def entry_keys(log: Log, band: str) -> dict[str, str]:
    """The keys that describe the entry, before any is cut to the length of a line."""
    headers = entry_headers(log)
    keys = {key: headers.get(tag, "") for key, tag in ENTRY_TAGS.items()}
    keys |= {key: value_on(band, keys[key]) for key in OF_THE_STATION}
    keys["TName"] = keys["TName"] or log.rules.name
    keys["RCall"] = keys["RCall"].upper() or home_call(log.entry.call)
    keys["RAdr1"], _, keys["RAdr2"] = headers.get("ADDRESS", "").partition("\n")
    listed = re.split(r"[\s;,]+", headers.get("OPERATORS", "").upper())
    calls = [word for word in listed if re.search("[0-9]", word) and not word.startswith("@")]
    lines = textwrap.wrap(" ".join(calls), LONGEST_LINE - len("MOpe1="), break_on_hyphens=False)
    keys = {key: " ".join(to_ascii(value).split()) for key, value in keys.items()}
    keys = {key: value if key == "SAntH" else value.replace(";", ",") for key, value in keys.items()}
    for key, words in (("MOpe1", lines[:1]), ("MOpe2", lines[1:])):
        keys[key] = to_ascii(" ".join(words)).replace(" ", ";")
    return keys


def _part_of(qso: Qso, log: Log) -> BandFile:
    return BandFile(qso.band, re.sub("[^A-Z0-9]", "", qso.sent.get("grid", "").upper())[:6])


def _with_own_locators(log: Log) -> Log:
    """A file states one locator for all its QSOs, so a fixed station's stands also for those that lack it."""
    counts = Counter(qso.sent["grid"][:6] for qso in log.qsos if "grid" in qso.sent)
    if log.terms.rover or not counts:
        return log
    usual = max(counts, key=lambda locator: (len(locator), counts[locator]))
    return log.with_qsos(
        [
            replace(qso, sent={**qso.sent, "grid": usual}) if usual[:4].startswith(qso.sent.get("grid", "")) else qso
            for qso in log.qsos
        ]
    )


def _file(log: Log, part: BandFile, scored: _Scored, scorer: Scorer) -> str:
    entry, records, period = entry_keys(log, part.band), list(_records(log, scored)), scorer.period
    keys = {
        "TName": entry["TName"],
        "TDate": f"{period.start:%Y%m%d};{period.last_minute:%Y%m%d}",
        "PCall": _field(log.entry.call),
        "PWWLo": part.locator,
        "PExch": _codes(log, scored[0][0].sent, log.entry.call),
        **{key: entry[key] for key in ("PAdr1", "PAdr2", "PSect")},
        "PBand": band_name(part.band),
        **{key: entry[key] for key in ("PClub", "RName", "RCall", "RAdr1", "RAdr2", "RPoCo", "RCity", "RCoun")},
        **{key: entry[key] for key in ("RPhon", "RHBBS", "MOpe1", "MOpe2", *OF_THE_STATION)},
        **_claims(scorer, scored, records),
    }
    lines = [
        "[REG1TEST;1]",
        *(f"{key}={value}"[:LONGEST_LINE] for key, value in keys.items()),
        "[Remarks]",
        *_remarks(log, entry, scored),
        f"[QSORecords;{len(records)}]",
        *(";".join(record) for record in records),
        f"[END;gridhop {__version__}]",
    ]
    return "".join(f"{line}\r\n" for line in lines)


def _claims(scorer: Scorer, scored: _Scored, records: Sequence[EdiRecord]) -> dict[str, str]:
    counting = [(qso, verdict) for qso, verdict in scored if verdict.status is Status.OK]
    tally = Tally()
    for _, verdict in counting:
        tally.count(verdict)
    best = max(counting, key=lambda pair: pair[1].km) if counting and scorer.rules.distance else None
    bonuses = [each for _, verdict in counting for each in verdict.new_bonuses]

    def firsts(key: str, marks: Iterable[str]) -> dict[str, str]:
        points = [each.points for each in bonuses if _BONUS_KEYS.get(each.fact, "CExc") == key]
        return {f"{key}s": f"{sum(map(bool, marks))};{max(points, default=0)};1", f"{key}B": str(sum(points))}

    return {
        "CQSOs": f"{tally.qsos};1",
        "CQSOP": str(sum(verdict.own_points for _, verdict in counting)),
        **firsts("CWWL", (record.new_square for record in records)),
        **firsts("CExc", (record.new_exchange for record in records)),
        **firsts("CDXC", (record.new_country for record in records)),
        "CToSc": str(scorer.score_of(tally)),
        "CODXC": f"{best[0].call};{best[0].received['grid'][:6]};{best[1].km}" if best else "",
    }


def _remarks(log: Log, entry: Mapping[str, str], scored: _Scored) -> Iterator[str]:
    for text in entry_headers(log).get("SOAPBOX", "").splitlines():
        for line in textwrap.wrap(" ".join(to_ascii(text).split()), LONGEST_LINE - 2, break_on_hyphens=False):
            # It must not pass for the start of another part of the file, or for one of our tags.
            yield f"- {line}" if line.lstrip('> "').upper().startswith(("[", "X-GRIDHOP")) else line
    rules = log.rules
    ours = own_headers(log, {SECTION: entry["PSect"]})
    ours.pop(CONTEST_TAG, "")
    if rules.schedule.follows_file:
        ours = {tag: value for tag, value in ours.items() if not (tag == START_TAG and value.endswith(" 0000"))}
    elif entry["TName"] != rules.name or len(f"TName={rules.name}") > LONGEST_LINE:
        ours[CONTEST_TAG] = rules.id
    hidden = (
        str(number)
        for number, (qso, verdict) in enumerate(scored, 1)
        if verdict.status in _MAY_NOT_SHOW and qso.call != SPOILT
    )
    for tag, value in {**ours, UNSCORED_TAG: " ".join(hidden)}.items():
        width = LONGEST_LINE - len(tag) - 2
        yield from (f"{tag}: {line}" for line in textwrap.wrap(to_ascii(value), width, break_on_hyphens=False))


def _records(log: Log, scored: _Scored) -> Iterator[EdiRecord]:
    seen: set[tuple[str, str]] = set()

    def is_new(kind: str, value: str, verdict: Verdict) -> str:
        if verdict.status is not Status.OK or not value or (kind, value) in seen:
            return ""
        seen.add((kind, value))
        return "N"

    for qso, verdict in scored:
        codes, country = _codes(log, qso.received, qso.call), country_of(qso.call)
        yield EdiRecord(
            f"{qso.time:%y%m%d}",
            f"{qso.time:%H%M}",
            _field(qso.call) or MISSING,
            "" if qso.call == SPOILT else _MODE_CODES.get(qso.mode) or _MODE_CODES.get(mode_class(qso.mode), "0"),
            _field(qso.sent.get("report", "")),
            _serial(qso.sent),
            _field(qso.received.get("report", "")),
            _serial(qso.received),
            codes,
            _field(qso.received.get("grid", "")[:6]),
            str(verdict.own_points),
            is_new("exchange", codes, verdict),
            is_new("square", qso.grid, verdict),
            is_new("country", country.name if country else "", verdict),
            "D" if verdict.status is Status.DUPE else "",
        )


def _serial(exchange: Mapping[str, str]) -> str:
    serial = _field(exchange.get("serial", ""))
    return serial.zfill(3) if serial.isdigit() else serial


def _codes(log: Log, exchange: Mapping[str, str], call: str) -> str:
    fields = [field for field in log.rules.exchange if field.kind is Kind.CODE]
    words = [_field(exchange.get(field.name) or field.implied(call)) for field in fields]
    return " ".join(word or MISSING for word in words) if any(words) else ""


def _field(text: str) -> str:
    """One word, whatever was logged: a separator inside would shift the columns."""
    return "_".join(re.sub('[;,|"]', " ", to_ascii(text)).split())[:_LONGEST_FIELD]

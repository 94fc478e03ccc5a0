"""Takes an ADIF file apart, in either of its forms."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from sys import intern

from ...contests.amateur.frequencies import MHZ
from ...contests.amateur.modes import adif_mode, is_known_mode, logged_mode
from ...contests.amateur.origin import Origin
from ...contests.amateur.spelling import plain_call
from ...contests.qso import GRID, Qso
from ...contests.rulebook.exchange import Field, Kind, fold
from ...contests.rulebook.rules import Rules
from ...errors import GridhopError
from ...gps.locator import Position, checked_position, is_grid
from ..ascii import to_ascii
from ..cabrillo.tags import CONTEST_TAG, OWN_TAGS
from ..decoding import MOST_LINES, visible
from ..exchanges import codes_among, split_exchange, stored
from ..raw_log import Problems, RawQso, quoted
from ..tuning import band_and_frequency
from .details import INTERNATIONAL, take_details
from .names import APP, EXCLUDED, FIRST_STATION, GUESSED, RECEIVED, SENT, TRANSMITTER, SideTags, contest_id
from .parks import with_park_of_name, without_repeats
from .syntax import Record
from .unused import keepable, with_unused

MOST_FIELDS = 10 * MOST_LINES

_ANGLE = re.compile(r"([NSEW]) ?([0-9]{1,3}) ([0-5][0-9](?:\.[0-9]{1,9})?)")
_LONGEST_VALUE = 200  # of a field that is no free text
_IN_EVERY_QSO = (
    *("CALL", "QSO_DATE", "TIME_ON", "BAND", "FREQ", "MODE", "STATION_CALLSIGN", "OPERATOR"),
    *(FIRST_STATION, TRANSMITTER, EXCLUDED, GUESSED),
)
_NO_FREE_TEXT = frozenset(
    [
        *(*_IN_EVERY_QSO, "SUBMODE", "TIME_OFF", "CONTEST_ID", "MY_LAT", "MY_LON", "PROP_MODE", "SWL"),
        *(tag for side in (SENT, RECEIVED) for tag in (side.report, side.serial, side.grid, side.grids)),
    ]
)


def refuse_too_many_fields(text: str, name: str, *, is_xml: bool) -> None:
    if text.count("<") - (text.count("</") if is_xml else 0) > MOST_FIELDS:
        raise GridhopError(f"{name} has more than the limit of {MOST_FIELDS:,} fields")


class RawAdif:
    format = "adif"

    def __init__(self, text: str, sections: Iterable[Record], problems: Problems) -> None:
        self.text, self.headers = text, dict[str, str]()
        self.rows: list[RawQso] = []
        for record in sections:
            if record.is_header:
                ours = {tag: APP + tag.removeprefix("X-GRIDHOP-") for tag in (*OWN_TAGS, "CALLSIGN")}
                self.headers |= {tag: record.fields[name] for tag, name in ours.items() if name in record.fields}
                if "USERDEF1" in record.fields:
                    problems.change(record.line, "user-defined fields are kept, but not the header's USERDEF lines")
            else:
                self._add_row(record, problems)
        named = Counter(row.rest["CONTEST_ID"] for row in self.rows if "CONTEST_ID" in row.rest)
        if named:
            self.headers["CONTEST"] = named.most_common(1)[0][0]

    def qsos(self, timed: Sequence[tuple[RawQso, datetime]], rules: Rules, problems: Problems) -> list[Qso]:
        qsos = with_park_of_name([_qso(row, time, rules, problems) for row, time in timed], problems)
        return qsos if CONTEST_TAG in self.headers else without_repeats(qsos, problems)  # our own export has none

    def _add_row(self, record: Record, problems: Problems) -> None:
        fields = _tidied(record, problems)
        for name in record.mended:
            problems.note(record.line, f"the length of {name} is wrong; it is read as {quoted(fields.get(name, ''))}")
        time = fields.get("TIME_ON") or fields.get("TIME_OFF", "")
        needed = {"CALL": fields.get("CALL"), "QSO_DATE": fields.get("QSO_DATE"), "TIME_ON": time}
        if missing := [name for name, value in needed.items() if not value]:
            problems.fault(record.line, f"the record has no {' or '.join(missing)}; it is left out")
            return
        if not record.is_closed:
            problems.note(record.line, "the record has no <EOR>, so it may be cut short")
        self.rows.append(
            RawQso(record.line, fields["QSO_DATE"], time, fields, Origin.of_record(fields), fields["CALL"])
        )


def _tidied(record: Record, problems: Problems) -> dict[str, str]:
    fields = {intern(name): visible(value) for name, value in record.fields.items() if value}
    for name in _NO_FREE_TEXT.intersection(fields):
        if len(fields[name]) > _LONGEST_VALUE:
            problems.change(record.line, f"{name} is cut to the limit of {_LONGEST_VALUE} characters")
        fields[name] = fields[name][:_LONGEST_VALUE].upper()
    for twin in [name for name in fields if name.endswith(INTERNATIONAL)]:
        name, value = twin.removesuffix(INTERNATIONAL), fields.pop(twin)
        if name in fields and fields[name] not in (value, to_ascii(value)):
            problems.change(record.line, f"{name} is not kept, because {twin} takes its place")
        fields[name] = value[:_LONGEST_VALUE].upper() if name in _NO_FREE_TEXT else value
    for name in record.replaced:
        problems.change(record.line, f"the record has {name} twice, and only the later is kept")
    return fields


def _qso(row: RawQso, time: datetime, rules: Rules, problems: Problems) -> Qso:
    fields: dict[str, str] = row.rest
    call, mode = intern(plain_call(fields["CALL"])), logged_mode(fields.get("MODE", ""), fields.get("SUBMODE", ""))
    band, frequency_hz, complaint = band_and_frequency(fields.get("BAND", ""), fields.get("FREQ", ""), MHZ, rules.bands)
    if complaint:
        problems.note_once(row.line, complaint)
    if mode and not is_known_mode(mode):
        problems.note_once(row.line, f"{quoted(mode)} is no mode that we know; it counts as digital")
    own_calls = (fields[name] for name in (FIRST_STATION, "STATION_CALLSIGN", "OPERATOR") if name in fields)
    my_call = plain_call(next(own_calls, ""))
    (sent, spare_sent), (received, spare_received) = (
        _exchange(fields, side, who, mode, rules) for side, who in ((SENT, my_call), (RECEIVED, call))
    )
    for words in filter(None, (spare_sent, spare_received)):
        problems.change(row.line, f"{quoted(' '.join(words))} is no part of this contest's exchange, and is not kept")
    for side, exchange, who in ((SENT, sent, f"with {call}, this station"), (RECEIVED, received, call)):
        if _is_elsewhere(stated := fields.get(side.grid, ""), exchange.get(GRID, "")):
            problems.note(row.line, f"{who} sent {exchange[GRID]} by the exchange, so {side.grid} {stated} is not kept")
        if side.grids in fields and rules.has_grids and GRID not in exchange:
            *others, last = _grids(fields[side.grids]) or [quoted(fields[side.grids])]
            grids = " and ".join(filter(None, [", ".join(others), last]))
            problems.note(row.line, f"{who} was between {grids}, and a QSO takes one grid: enter the one that was sent")
    position = _position(fields.get("MY_LAT", ""), fields.get("MY_LON", ""))
    rest = _not_taken(fields, mode, position, row.line, rules, problems)
    if "FREQ" in fields and not (frequency_hz or complaint):  # 144 only names the band
        rest["FREQ"] = fields["FREQ"]
    more_sent, more_received = take_details(rest, row.line, rules, problems)
    transmitter = fields.get(TRANSMITTER, "")
    qso = Qso(
        time,
        band,
        mode,
        call,
        {**sent, **more_sent} if more_sent else sent,
        {**received, **more_received} if more_received else received,
        intern(my_call),
        frequency_hz,
        int(transmitter) if re.fullmatch("[0-9]{1,3}", transmitter) else None,
        intern(plain_call(fields.get("OPERATOR", ""))),
        position,
        excluded=fields.get(EXCLUDED) == "Y" or fields.get("APP_N1MM_CLAIMEDQSO") == "0",
        guessed=fields.get(GUESSED) == "Y",
        line=row.line,
    )
    return with_unused(qso, keepable(rest, row.line, problems))


def _not_taken(
    fields: Mapping[str, str], mode: str, position: Position | None, line: int, rules: Rules, problems: Problems
) -> dict[str, str]:
    """The fields that neither the QSO's own facts nor its contest's exchange will give back."""
    taken = {*_IN_EVERY_QSO, *(side.of(field.kind) for side in (SENT, RECEIVED) for field in rules.exchange)}
    if position:
        taken |= {"MY_LAT", "MY_LON"}
    if fields.get("SWL") == "Y":  # only a listener's log takes such a record
        taken.add("SWL")
    if ours := contest_id(rules):
        taken.add("CONTEST_ID")
        if fields.get("CONTEST_ID", ours) != ours:
            problems.change(line, f"CONTEST_ID {quoted(fields['CONTEST_ID'])} becomes {ours}")
    main, submode = adif_mode(mode) or ("", mode)
    stated = [fields[name] for name in ("MODE", "SUBMODE") if name in fields]
    if mode not in ("SSB", "CW"):  # we don't tell the submodes of these apart
        taken.add("SUBMODE")
    if main and (submode or main) not in (stated[-1:] if "SUBMODE" in taken else stated):
        problems.change(line, f"the MODE {quoted(' '.join(stated))} is read as {mode}")
    return {name: value for name, value in fields.items() if name not in taken}


def _grids(text: str) -> list[str]:
    return list(dict.fromkeys(filter(is_grid, re.findall("[A-Z0-9]+", text))))


def _exchange(
    fields: dict[str, str], side: SideTags, call: str, mode: str, rules: Rules
) -> tuple[Mapping[str, str], Sequence[str]]:
    """Also the words that are lost, because the contest's codes will be written in their place."""
    codes = [field for field in rules.exchange if field.kind is Kind.CODE]
    values = {field.name: "" if field in codes else fields.get(side.of(field.kind), "") for field in rules.exchange}
    if side.grids in fields and values.get(GRID) == "" and len(grids := _grids(fields[side.grids])) == 1:
        values[GRID] = grids[0]
    text = next((fields[name] for name in side.strings if name in fields), "")
    words, spare = tuple(text[:_LONGEST_VALUE].upper().split()), ()
    only_codes = all(values[field.name] or field.optional for field in rules.exchange if field not in codes)
    if len(codes) == 1 and fold("".join(words)) in codes[0].spellings:  # SAN JOSE
        spelt = {codes[0].name: " ".join(words)}
    elif words and only_codes and len(words) == len(codes):
        spelt = codes_among(rules, words)
    else:  # some programs put the whole exchange here
        spelt, spare, _ = split_exchange(rules, words, mode) if words else ({}, (), 0)
    # A general logger fills the grid field from a call book, which is wrong for a station that moves.
    given, stated = spelt.get(GRID, ""), values.get(GRID, "")
    if rules.is_contest and is_grid(given) and is_grid(stated) and not stated.startswith(given):
        values[GRID] = given
    for field in codes:
        state = fields.get(side.state, "")[:_LONGEST_VALUE]
        values[field.name] = spelt.get(field.name) or _listed_state(field, state, call)
    exchange = stored(rules.exchange, [value or spelt.get(name, "") for name, value in values.items()])
    return exchange, spare if codes else ()


def _is_elsewhere(one: str, other: str) -> bool:
    return is_grid(one) and is_grid(other) and not (one.startswith(other) or other.startswith(one))


def _listed_state(field: Field, state: str, call: str) -> str:
    """ADIF's STATE, where it is one of the codes that the contest's exchange takes."""
    return state if state and field.code_sets and field.accepts(field.clean(state), call) else ""


def _position(lat: str, lon: str) -> Position | None:
    north, east = _ANGLE.fullmatch(lat), _ANGLE.fullmatch(lon)
    if not (north and east):
        return None
    return checked_position(*((int(a[2]) + float(a[3]) / 60) * (-1 if a[1] in "SW" else 1) for a in (north, east)))

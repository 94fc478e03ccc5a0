"""The spots of POTA and WWFF, fetched from the web once a minute, and our own posted to POTA."""

import json
import re
import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any
from urllib.parse import urlsplit

from ..contests.amateur.bands import band_at
from ..contests.amateur.calls import is_call
from ..contests.amateur.modes import parse_mode
from ..contests.amateur.references import joined_references, plain_reference, programmes
from ..errors import GridhopError
from ..gps.locator import is_grid
from ..places.download import UnreachedError, download
from ..radio.link import LinkError
from ..radio.spot import Posting, Spot, SpotSource, references_in
from ..radio.spot_feed import MOST_SPOTS, Arrival, Receipt, SpotFeed
from ..storage.codec import UNREADABLE, to_time
from ..text import counted, plain

EVERY_S = 60.0
LARGEST_BYTES = 1_000_000
SILENCE_S = 15.0
_TIME_LIMIT_S = 30.0
_LONGEST_TEXT, _LONGEST_READ = 60, 500
_MANY_PARKS = re.compile(r"\b(?:[2-9]|TWO|THREE|FOUR|N)[- ]?FER\b")
_ON_A_SUMMIT = re.compile(r"\b(?:SOTA|SUMMIT|ALSO)\b|^\W*\S+\W*$")
_ANOTHER_PLACE = re.compile(r"\b(?:FROM|FRM|DE|P2P|S2S|NEXT|NOT|WAS|THEN)\b")
_POTA_LIST, _POTA_POST, _WWFF_LIST = "/spot/activator", "/spot", "/static/spots.json"


class ParkSpots(SpotFeed):
    """`address` is the service's, or that of its list."""

    def __init__(self, source: SpotSource, address: str, now: Callable[[], datetime]) -> None:
        self._source, self._now = source, now
        self._root = address.rstrip("/").removesuffix(_POTA_LIST)
        if source is SpotSource.POTA:
            self._list = self._root + _POTA_LIST
        else:
            self._list = address if urlsplit(self._root).path else self._root + _WWFF_LIST
        self._known: dict[tuple[str, str], Spot] = {}
        self._due_s = 0.0
        super().__init__(source.value, EVERY_S)

    def _open(self) -> None:
        self._due_s = 0.0

    def _disconnect(self) -> None:
        """It holds no connection."""

    def _poll(self) -> float:
        while self._postings:
            self._post(*self._postings.popleft())
        if time.monotonic() >= self._due_s:
            self._read()
            self._due_s = time.monotonic() + EVERY_S
        return self._due_s - time.monotonic()

    def _read(self) -> None:
        try:
            records = json.loads(_fetch(self._list))
        except GridhopError as error:
            raise LinkError(str(error)) from None
        except (ValueError, RecursionError):
            records = None
        records = records[:MOST_SPOTS] if isinstance(records, list) else [None]
        spots = [read_park_spot(self._source, each) for each in records]
        if spots and not any(spots) and not any(map(_is_invalid, records)):
            raise LinkError(f"check the address, and any Wi-Fi login: that is no list of {self._source}'s spots")
        latest = {(each.call, each.band): each for each in sorted(filter(None, spots), key=lambda each: each.time)}
        now, before, self._known = self._now(), self._known, latest
        self.spots += (replace(spot, is_withdrawn=True) for key, spot in before.items() if key not in latest)
        self.spots += (
            replace(spot, time=min(spot.time, now)) for key, spot in latest.items() if before.get(key) != spot
        )
        self._is_working(f"{counted(len(latest), 'activator')} at {urlsplit(self._list).hostname}")

    def _post(self, token: str, posting: Posting) -> None:
        first, *others = programmes()["pota"].among(posting.references)
        mode = "DATA" if posting.mode == "DG" else "SSB" if posting.mode == "PH" else posting.mode
        fields = {
            "activator": posting.call,
            "spotter": posting.spotter,
            "frequency": f"{posting.frequency_hz / 1000:.1f}".removesuffix(".0"),
            "reference": first,
            "mode": mode,
            "source": "gridhop",
            "comments": " ".join([posting.comment_beside(mode), *[first] * bool(others), *others]).strip(),
        }
        try:
            _fetch(self._root + _POTA_POST, json.dumps(fields).encode())
        except UnreachedError as error:
            self.receipts.append(Receipt(token, Arrival.UNSENT))
            raise LinkError(str(error)) from None
        except GridhopError as error:
            self.receipts.append(Receipt(token, Arrival.FAILED, f"POTA did not confirm it: {plain(str(error))}"))
            raise LinkError(str(error)) from None  # so that the next spot can go by APRS
        else:
            self.receipts.append(Receipt(token, Arrival.TAKEN, "POTA has it"))


def read_park_spot(source: SpotSource, record: Any) -> Spot | None:
    """None for one that can't be used. It costs no other."""
    try:
        return None if _is_invalid(record) else _spot(source, record)
    except UNREADABLE:
        return None


def _is_invalid(record: Any) -> bool:
    return isinstance(record, dict) and bool(record.get("invalid"))


def _spot(source: SpotSource, record: Mapping[str, Any]) -> Spot | None:
    def text(*keys: str) -> str:
        return " ".join(plain(" ".join(str(record.get(key) or "") for key in keys)[:_LONGEST_TEXT]).split())

    if source is SpotSource.POTA:
        khz, comment, stated = record["frequency"], text("comments", "name"), datetime.fromisoformat(record["spotTime"])
        heard = stated.astimezone(UTC) if stated.tzinfo else stated.replace(tzinfo=UTC)
    else:
        khz, comment = record["frequency_khz"], text("remarks", "reference_name")
        heard = to_time(float(record["spot_time"]))
    call, frequency_hz, locator = text("activator").upper(), round(float(khz) * 1000), text("grid6").upper()
    if not (is_call(call) and (band := band_at(frequency_hz))):
        return None
    return Spot(
        call=call,
        time=heard,
        source=source,
        band=band,
        frequency_hz=frequency_hz,
        mode=parse_mode(text("mode")) or "",
        locator=locator if is_grid(locator) else "",
        references=_parks(
            plain_reference(text("reference")), str(record.get("comments") or record.get("remarks") or "")
        ),
        spotter=text("spotter").upper(),
        comment=comment,
    )


def _parks(listed: str, comment: str) -> tuple[str, ...]:
    """A comment's parks count only where it plainly lists the activator's: a hunter often names its own."""
    if not listed:
        return ()
    comment = _ANOTHER_PLACE.split(comment.upper())[0] if len(comment) <= _LONGEST_READ else ""
    named = references_in(re.sub(r"(?<=[0-9]{4})/", " ", comment)) if "-" in comment else ()
    if not (listed in named or _MANY_PARKS.search(comment)):
        named = programmes()["sota"].among(named) if _ON_A_SUMMIT.search(comment) else ()
    return joined_references([listed], named) or (listed,)


def _fetch(address: str, posted: bytes | None = None) -> bytes:
    limits = {"silence_s": SILENCE_S, "time_limit_s": _TIME_LIMIT_S}
    return download(address, lambda *_: None, **limits, largest_bytes=LARGEST_BYTES, posted_json=posted)

"""A made-up contest as Cabrillo or EDI files, with faults planted in it and a list of what each must cost.

It uses nothing of gridhop's, so what it expects is not the judge's own opinion.
"""

import random
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from string import ascii_uppercase

FAULTS = ("not-in-log", "wrong-call", "wrong-exchange", "time-apart", "dupe", "outside-period")
CLOCK_MINUTES = 17  # of the one log whose clock is wrong
_MARGIN_MINUTES = 30  # left free at the end, for whatever is logged late


@dataclass(frozen=True)
class Shape:
    start: datetime
    minutes: int
    channels: tuple[str, ...]  # a QSO line's frequency and mode; a station counts once on each
    prefixes: tuple[str, ...]
    exchange: str
    codes: tuple[str, ...] = ("",)
    wrong_code: str = ""  # with none, it is the serial that gets miscopied
    rovers: bool = False
    strict: bool = False  # a mistake costs both stations the QSO, and a wrong clock is a mistake
    no_log_share: float = 0
    band_changes: int = 0
    edi: bool = False  # then a channel is PBand, and each has a file of its own


SHAPES = {
    "cq-wpx-rtty": Shape(
        datetime(2023, 2, 11, tzinfo=UTC),
        24 * 60,
        ("3580 RY", "7040 RY", "14080 RY", "21080 RY", "28080 RY"),
        ("K", "W", "N", "VE", "DL", "G", "F", "I", "JA", "PY", "LU", "OK", "SP", "EA"),
        "599 {serial:04}",
        band_changes=10,
    ),
    "bucuresti": Shape(
        datetime(2012, 3, 19, 16, tzinfo=UTC),
        180,
        ("3520 CW", "7150 PH", "3585 DG"),
        ("YO", "YP"),
        "599 {serial:03} {code}",
        codes=("XA", "XB", "IS", "CJ", "TM", "BR"),
        wrong_code="VN",
        strict=True,
    ),
    "cq-vhf-ssbcw": Shape(
        datetime(2026, 7, 4, 14, tzinfo=UTC),
        24 * 60,
        ("50 PH", "144 PH"),
        ("K", "W", "N"),
        "{code}",
        codes=("FN20", "FN21", "FN30", "FN31", "FN32", "FN41", "FN42", "FN43"),
        wrong_code="EM99",
        rovers=True,
    ),
    "iaru-r1-subregional": Shape(
        datetime(2027, 5, 1, 14, tzinfo=UTC),
        24 * 60,
        ("144 MHz", "432MHz", "1,3 GHz"),
        ("DL", "OK", "OE", "SP", "HA", "OM"),
        "59;{serial:03}",
        codes=("JO60LJ", "JO70FD", "JN78DF", "JN88NC", "JN99BB", "JO80IB", "JO60LK"),
        wrong_code="JO60LL",  # the square is mostly right, and only the last letter wrong
        edi=True,
    ),
    "rcu-am": Shape(
        datetime(2023, 11, 18, 17, tzinfo=UTC),
        120,
        ("7150 PH",),
        ("CX",),
        "59{serial:03} {code}",
        codes=("MO", "CA", "SJ", "RO"),
        no_log_share=0.2,
    ),
}


@dataclass
class Planted:
    """Keys are the entrant, the time and the call as logged."""

    removals: Counter = field(default_factory=Counter)  # a key and its reason
    likely_calls: dict = field(default_factory=dict)
    kept: Counter = field(default_factory=Counter)  # confirmed, no-log and unique
    wrong_clock: str = ""
    qsos: int = 0


def write_contest(folder, contest, logs, qsos_per_log, seed=1, fault_share=0.06):
    return _Generator(SHAPES[contest], logs, random.Random(seed)).write(folder, logs * qsos_per_log, fault_share)


class _Generator:
    def __init__(self, shape, logs, rng):
        self.shape, self.rng = shape, rng
        self.calls = set()
        self.entrants = [self.new_call() + ("/R" if shape.rovers and n % 5 == 4 else "") for n in range(logs)]
        self.absent = [self.new_call() for _ in range(max(2, logs // 4))]
        self.lines = {call: [] for call in self.entrants}
        self.homes = defaultdict(lambda: rng.randrange(len(shape.codes)))
        self.serials = Counter()
        self.with_absent = []
        self.planted = Planted(wrong_clock=self.entrants[0])

    def write(self, folder, qsos, fault_share):
        for minute, channel, one, other in sorted(self.contacts(qsos)):
            if other not in self.lines:
                self.log(one, minute, channel, self.send(one, minute), other, self.send(other, minute))
                self.with_absent.append((self.key(one, minute, other), (other, self.shape.edi and channel)))
            else:
                may_fail = self.planted.wrong_clock not in (one, other) and self.rng.random() < fault_share
                self.contact(minute, channel, one, other, self.rng.choice(FAULTS) if may_fail else "")
        hopper = self.hop_bands() if self.shape.band_changes else ""
        self.settle_absent()
        for call, lines in self.lines.items():
            self.planted.qsos += len(lines)
            if self.shape.edi:
                self.write_edi(folder, call, lines)
                continue
            operator = "MULTI-OP" if call == hopper else "ROVER" if call.endswith("/R") else "SINGLE-OP"
            head = f"START-OF-LOG: 3.0\nCALLSIGN: {call}\nCATEGORY-OPERATOR: {operator}\nEMAIL: op@example.org\n"
            body = "".join(line for _, _, line in sorted(lines, key=lambda timed: timed[0]))
            (folder / f"{call.replace('/', '-')}.log").write_text(f"{head}LOCATION: DX\n{body}END-OF-LOG:\n")
        return self.planted

    def write_edi(self, folder, call, lines):
        for number, band in enumerate(self.shape.channels):
            records = [line for _, channel, line in sorted(lines, key=lambda timed: timed[0]) if channel == band]
            head = f"[REG1TEST;1]\nTName=May\nPCall={call}\nPWWLo={self.code(call, 0)}\nPSect=SINGLE\nPBand={band}\n"
            text = f"{head}[Remarks]\n[QSORecords;{len(records)}]\n{''.join(records)}"
            (folder / f"{call}_{number}.edi").write_text(text, newline="\r\n")

    def new_call(self):
        while True:
            suffix = "".join(self.rng.choices(ascii_uppercase, k=3))
            call = f"{self.rng.choice(self.shape.prefixes)}{self.rng.randint(1, 9)}{suffix}"
            if call not in self.calls:
                self.calls.add(call)
                return call

    def contacts(self, qsos):
        made = set()
        while qsos > 0:
            one, draw = self.rng.choice(self.entrants), self.rng.random()
            other = self.new_call() if draw < 0.02 else self.rng.choice(self.absent if draw < 0.2 else self.entrants)
            minute = self.rng.randrange(self.shape.minutes - _MARGIN_MINUTES)
            channel = self.rng.choice(self.shape.channels)
            key = (channel, *sorted(f"{call} {self.code(call, minute)}" for call in (one, other)))
            if one != other and key not in made:
                made.add(key)
                qsos -= 2 if other in self.lines else 1
                yield minute, channel, one, other

    def code(self, call, minute):
        moves = minute // 240 if call.endswith("/R") else 0
        return self.shape.codes[(self.homes[call] + moves) % len(self.shape.codes)]

    def send(self, call, minute):
        self.serials[call] += 1
        return {"serial": self.serials[call], "code": self.code(call, minute)}

    def contact(self, minute, channel, one, other, fault):
        """The fault is always in the first station's log."""
        sent, received = self.send(one, minute), self.send(other, minute)
        my_minute, their_minute, call, copy = minute, minute + self.rng.randint(0, 1), other, received
        mine, theirs = fault, "cancelled" if self.shape.strict else ""
        match fault:
            case "":
                off = self.shape.strict and self.planted.wrong_clock in (one, other)
                mine = theirs = "time-apart" if off else ""
            case "wrong-call":
                call = self.miscopy(other)
                self.planted.likely_calls[self.key(one, minute, call)] = other
            case "wrong-exchange" if self.shape.wrong_code:
                copy = {**received, "code": self.shape.wrong_code}
            case "wrong-exchange":
                copy = {**received, "serial": received["serial"] + self.rng.randint(1, 99)}
            case "time-apart":
                my_minute, theirs = minute + self.rng.randint(12, 25), fault
            case "dupe" | "outside-period":
                again = minute + self.rng.randint(2, 25) if fault == "dupe" else -5
                self.log(one, again, channel, sent, other, received)
                self.expect(one, again, other, fault)
                mine = theirs = ""
        self.log(one, my_minute, channel, sent, call, copy)
        self.expect(one, my_minute, call, mine)
        if fault != "not-in-log":
            self.log(other, their_minute, channel, received, one, sent)
            self.expect(other, their_minute, one, theirs)

    def miscopy(self, call):
        base, slash, rover = call.partition("/")
        while True:
            at, letter = self.rng.randrange(len(base) - 3, len(base)), self.rng.choice(ascii_uppercase)
            head, tail = base[:at], base[at + 1 :]
            swapped = head + tail[:1] + base[at] + tail[1:]
            wrong = self.rng.choice([head + letter + tail, head + tail, base + letter, swapped])
            if wrong not in self.calls:
                self.calls.add(wrong)
                return wrong + slash + rover

    def hop_bands(self):
        """A Multi-One entry that changes band with every QSO, once more than it may."""
        call = self.new_call()
        self.lines[call] = []
        for minute in range(self.shape.band_changes + 2):
            other = self.new_call()
            self.log(call, minute, self.shape.channels[minute % 2], self.send(call, 0), other, self.send(other, 0))
            if minute > self.shape.band_changes:
                self.expect(call, minute, other, "band-changes")
            else:
                self.with_absent.append((self.key(call, minute, other), (other, False)))
        return call

    def settle_absent(self):
        logs = Counter(call for _, call in {(key[0], call) for key, call in self.with_absent})
        for key, call in self.with_absent:
            if logs[call] < self.shape.no_log_share * len(self.lines):
                self.planted.removals[*key, "too-few-logs"] += 1
            else:
                self.planted.kept["unique" if logs[call] == 1 else "no-log"] += 1

    def time(self, entrant, minute):
        return self.shape.start + timedelta(minutes=minute + CLOCK_MINUTES * (entrant == self.planted.wrong_clock))

    def key(self, entrant, minute, call):
        return entrant, f"{self.time(entrant, minute):%Y-%m-%dT%H:%M:%SZ}", call

    def expect(self, entrant, minute, call, reason):
        if reason:
            self.planted.removals[*self.key(entrant, minute, call), reason] += 1
        else:
            self.planted.kept["confirmed"] += 1

    def log(self, entrant, minute, channel, sent, call, received):
        words = self.shape.exchange.format
        time = f"{self.time(entrant, minute):%Y-%m-%d %H%M}"
        line = f"QSO: {channel} {time} {entrant} {words(**sent)} {call} {words(**received)}\n"
        if self.shape.edi:
            time = f"{self.time(entrant, minute):%y%m%d;%H%M}"
            line = f"{time};{call};1;{words(**sent)};{words(**received)};;{received['code']};0;;;;\n"
        self.lines[entrant].append((minute, channel, line))


def removals_in(results):
    """What `gridhop judge --json` removed, in the form of `Planted.removals`."""
    return Counter(
        (entry["call"], qso["time"], qso["call"], qso["reason"])
        for entry in results["entries"]
        for qso in entry["removed"]
    )

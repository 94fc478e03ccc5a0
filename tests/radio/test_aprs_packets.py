"""What we write is read back by Dire Wolf's decode_aprs, and what we read is checked against it."""

import math
import random
import re
from datetime import UTC, datetime, timedelta

import pytest

from gridhop.errors import GridhopError
from gridhop.gps.locator import Position, distance_m
from gridhop.radio.aprs_messages import read_message, spot_message
from gridhop.radio.aprs_packets import KissReader, Packet, kiss_bytes, read_line
from gridhop.radio.aprs_positions import position_text, read_position
from gridhop.radio.aprs_setup import AprsSetup, SerialTnc, parse_aprs_call, parse_path, parse_tnc
from gridhop.radio.link import Address
from gridhop.radio.spot import Posting
from support.aprs import decode_aprs, kiss_frame

GREYLOCK = Position(41.714667, -72.727167)
_PLACE = re.compile(r"([NS]) (\d+) ([\d.]+), ([EW]) (\d+) ([\d.]+)")


def place_in(line):
    north, lat, lat_minutes, east, lon, lon_minutes = _PLACE.match(line).groups()
    return Position(
        (int(lat) + float(lat_minutes) / 60) * (1 if north == "N" else -1),
        (int(lon) + float(lon_minutes) / 60) * (1 if east == "E" else -1),
    )


def locator_by_hand(position):
    lon, lat = math.floor((position.lon + 180) * 12 + 1e-7) % 4320, math.floor((position.lat + 90) * 24 + 1e-7)
    lat = min(lat, 4319)
    field, square = f"{chr(65 + lon // 240)}{chr(65 + lat // 240)}", f"{lon // 24 % 10}{lat // 24 % 10}"
    return f"{field}{square}{chr(97 + lon % 24)}{chr(97 + lat % 24)}"


def decoded_beacons(texts, folder):
    """The place line and the comment of each. Any fault that it finds would be a line more."""
    blocks = decode_aprs([Packet("K1ABC-9", "APZGHP", ("WIDE1-1",), text).line for text in texts], folder)
    blocks = [[line for line in block if line != "NO tone"] for block in blocks]  # its reading of Toff
    assert [block for block in blocks if len(block) != 3 or not block[0].startswith("Position, normal car")] == []
    return [block[1:] for block in blocks]


def test_a_beacon_has_the_form_of_the_specification():
    text = position_text(GREYLOCK, "/>", course_deg=90, speed_ms=18.0, frequency_hz=144_200_000)
    assert text == "!4142.88N/07243.63W>090/035144.200MHz FN31pr"


def test_positions_over_the_whole_globe_are_read_back_to_20_m_and_with_no_fault(tmp_path):
    chance = random.Random(27)
    places = [Position(chance.uniform(-90, 90), chance.uniform(-180, 180)) for _ in range(2000)]
    places += [Position(90, 0.3), Position(-90, 7), Position(10.3, 180), Position(10.3, -180), Position(47.5, -65)]
    moves = [(chance.uniform(0, 360), chance.choice([None, chance.uniform(2, 60)])) for _ in places]
    texts = [
        position_text(place, "/>", course_deg=course, speed_ms=speed, frequency_hz=50_125_000, call="K1ABC/R")
        for place, (course, speed) in zip(places, moves, strict=True)
    ]
    for place, (course, speed), (line, comment) in zip(places, moves, decoded_beacons(texts, tmp_path), strict=True):
        assert distance_m(place, place_in(line)) < 20
        assert comment.split() == [locator_by_hand(place), "K1ABC/R"] and "50.125 MHz" in line
        assert locator_by_hand(place_in(line)) == locator_by_hand(place)
        if speed:
            mph, degrees = map(int, re.search(r"(\d+) MPH, course (\d+)", line).groups())
            assert abs(mph - speed * 2.237) < 1.1 and 1 <= degrees <= 360 and abs(degrees - course) % 359.5 <= 0.5


@pytest.mark.parametrize(
    ("lat", "lon", "written"),
    [
        (41.99998, -72.5, "!4159.99N/07230.00W>FN31sx"),  # 2 m short of FN32
        (42.00002, -72.00002, "!4200.00N/07200.01W>FN32xa"),
        (-33.99999, 151.3, "!3400.00S/15118.00E>QF56pa"),  # 60.00 minutes would be a fault
        (-0.00001, 32.6, "!0000.01S/03236.00E>KI69hx"),
        (51.48, -0.00001, "!5128.80N/00000.01W>IO91xl"),
        (-16.8, 179.99999, "!1648.00S/17959.99E>RH93xe"),
        (-16.8, -179.99999, "!1648.00S/18000.00W>AH03ae"),
    ],
)
def test_rounding_never_crosses_a_line(lat, lon, written):
    assert position_text(Position(lat, lon), "/>") == written


def test_every_frequency_is_read_back_right_or_not_at_all(tmp_path):
    tunable = [1.84, 7.032, 14.062, 50.125, 432.1, 902.1, 1296.1, 2304.1, 3456.1, 5760.1, 10368.1, 24192.1]
    others = [3300.1, 10050.1, 47088.1, 122250.1]
    texts = [position_text(GREYLOCK, "/>", frequency_hz=round(mhz * 1e6)) for mhz in tunable + others]
    for mhz, text, (line, comment) in zip(tunable + others, texts, decoded_beacons(texts, tmp_path), strict=True):
        assert line.endswith(f" {mhz:.3f} MHz") if mhz in tunable else comment == f"FN31pr {mhz:.3f}MHz"
        assert ("MHz" in line) == (mhz in tunable)
        assert read_position(Packet("K1ABC", "APRS", (), text)).frequency_hz == round(mhz * 1e6)


def test_a_call_that_does_not_fit_is_left_out_whole():
    text = position_text(GREYLOCK, "/>", speed_ms=9, frequency_hz=144_200_000, call="VP2E/SV0XYZABC/ROVER")
    assert text.endswith("000/017144.200MHz FN31pr")


def test_a_frame_is_what_dire_wolf_expects(tmp_path):
    (block,) = decode_aprs([kiss_bytes(Packet("K1ABC-9", "APZGHP", ("WIDE1-1", "WIDE2-1"), ">\xc0\xdb"))], tmp_path)
    assert "K1ABC-9>APZGHP,WIDE1-1,WIDE2-1:><0xc0><0xdb>" in block


def test_frames_survive_any_split_and_rubbish_between_them():
    lines = ["K2XX-9>APRS,W1YY-1*,WIDE2-1:!4230.00N/07100.00W>\xc0\xdb\xdc", "N2YY>APRS::K1ABC-9  :ack7"]
    rubbish = b"\xc0\x01\x20\xc0cmd:\r\n\xc0\x00" + b"A" * 100_000 + b"\xc0\x00\x82\xc0"
    stream, chance = rubbish.join(map(kiss_frame, ["A>B:x", *lines])), random.Random(1)
    for _ in range(20):
        reader, cuts = KissReader(), sorted(chance.sample([*range(150), *range(100_000, 100_150)], 60))
        pieces = [stream[start:end] for start, end in zip([0, *cuts], [*cuts, None], strict=True)]
        assert [packet.line for piece in pieces for packet in reader.feed(piece)] == ["A>B:x", *lines]


def mic_e(place, knots):
    """By the specification's tables."""
    (lat, lat_rest), (lon, lon_rest) = (divmod(round(abs(each) * 6000), 6000) for each in (place.lat, place.lon))
    flags = [True, True, True, place.lat > 0, not 10 <= lon < 100, place.lon < 0]
    digits = zip(f"{lat:02}{lat_rest:04}", flags, strict=True)
    destination = "".join(chr(int(digit) + (80 if flag else 48)) for digit, flag in digits)
    degrees = lon + 118 if lon < 10 else lon + 28 if lon < 100 else lon + 8 if lon < 110 else lon - 72
    minutes = lon_rest // 100 + (88 if lon_rest < 1000 else 28)
    numbers = [degrees, minutes, lon_rest % 100 + 28, knots // 10 + 108, knots % 10 * 10 + 32, 73]
    return f'K2XX-9>{destination}:`{bytes(numbers).decode()}k/`"49}}144.240MHz out_%'


def compressed(place, knots):
    numbers = (round(380926 * (90 - place.lat)), round(190463 * (180 + place.lon)))
    digits = "".join(chr(33 + number // 91**power % 91) for number in numbers for power in (3, 2, 1, 0))
    return f"K2XX-9>APRS:@092345z/{digits}k7{chr(33 + round(math.log(knots + 1, 1.08)))}[144.240MHz out"


@pytest.mark.parametrize("form", [mic_e, compressed])
def test_other_forms_are_read_as_dire_wolf_reads_them(form, tmp_path):
    chance = random.Random(2)
    places = [Position(chance.uniform(-89, 89), chance.uniform(-179.9, 179.9)) for _ in range(500)]
    lines = [form(place, chance.randrange(1, 120)) for place in places]
    for place, line, block in zip(places, lines, decode_aprs(lines, tmp_path), strict=True):
        report, theirs = read_position(read_line(line)), next(filter(_PLACE.match, block))
        assert distance_m(report.position, place_in(theirs)) < 1 and distance_m(report.position, place) < 14
        assert abs(report.speed_ms * 2.23694 - int(re.search(r"(\d+) MPH", theirs)[1])) < 0.6
        assert (report.symbol, report.frequency_hz, report.comment) == ("/k", 144_240_000, "144.240MHz out")


@pytest.mark.parametrize(
    ("line", "lat", "lon", "is_rough"),
    [
        ("K2XX>APRS:=4230.00N/07115.00W>", 42.5, -71.25, False),
        ("K2XX>APRS:/092345h4230.00S\\07115.00E>088/036", -42.5, 71.25, False),
        ("K2XX>APRS:!423 .  N/0711 .  W>", 42 + 35 / 60, -71.25, True),
        ("K2XX>APRS:!42  .  N/07115.00W>", 42.5, -71.5, True),  # the latitude's blanks hold for both
        ("W1GW>APRS,WIDE1*:}K2XX>APRS,TCPIP,W1GW*:!4230.00N/07115.00W>", 42.5, -71.25, False),
    ],
)
def test_plain_positions(line, lat, lon, is_rough):
    packet = read_line(line).innermost
    report = read_position(packet)
    assert (packet.source, report.is_rough) == ("K2XX", is_rough)
    assert (report.position.lat, report.position.lon) == pytest.approx((lat, lon))


@pytest.mark.parametrize(
    "text",
    [
        "!0000.00N/00000.00W>",  # no fix yet
        "!4260.00N/07115.00W>",
        "!9100.00N/07115.00W>",
        "!4230.00N/18115.00W>",
        "!42 0.00N/07115.00W>",
        ";K3ZZ/R   *092345z4230.00N/07115.00W>",  # an object
        ">4230.00N/07115.00W>",
        "`abc",
    ],
)
def test_what_is_not_the_senders_position(text):
    assert read_position(Packet("K2XX", "APRS", (), text)) is None


def test_no_damage_to_a_packet_raises():
    chance, now = random.Random(3), datetime(2026, 3, 1, tzinfo=UTC)
    lines = [mic_e(GREYLOCK, 9), compressed(GREYLOCK, 9), "A1A>B:@092345z4230.00N/07115.00W>088/036A96.100MHz"]
    read = 0
    for _ in range(10_000):
        frame = bytearray(kiss_frame(chance.choice([*lines, "A1A>B:}C1C>D::K1ABC-9  :ack1{2"])))
        for _ in range(2):
            frame[chance.randrange(len(frame))] = chance.choice([32, 57, chance.randrange(256)])
        for packet in filter(None, (each.innermost for each in KissReader().feed(bytes(frame)))):
            read_message(packet)
            if report := read_position(packet):
                read += 1
                assert abs(report.position.lat) <= 90 and report.age(now) >= timedelta()
                assert (report.frequency_hz or 1) > 0
    assert read > 500


@pytest.mark.parametrize(("stamp", "minutes"), [("282350z", 20), ("235000h", 20), ("001500h", 0), ("271200/", 0)])
def test_a_timestamp_gives_the_age_across_midnight_and_the_month(stamp, minutes):
    report = read_position(Packet("K2XX", "APRS", (), f"@{stamp}4230.00N/07115.00W>"))
    assert report.age(datetime(2026, 3, 1, 0, 10, tzinfo=UTC)) == timedelta(minutes=minutes)


@pytest.mark.parametrize(
    ("call", "hz", "mode", "programme", "references", "written"),
    [
        ("G4XX/P", 144_320_000, "SSB", "sota", "G/LD-008", ":APRS2SOTA:G/LD-008 144.320 SSB G4XX/P"),
        ("G4XX", 10_368_120_000, "CW", "sota", "G/LD-008", ":APRS2SOTA:G/LD-008 10368.120MHz CW G4XX"),
        ("G4XX", 14_062_500, "CW", "pota", "GB-0001", ":APSPOT   :! POTA GB-0001 14.0625 CW QRV"),
        ("F/G4XX", 7_074_000, "FT8", "pota", "FR-0001 FR-0002", ":APSPOT   :! POTA FR-0001 7.074 DATA F/G4XX FR-0002"),
    ],
)
def test_the_gateways_wording(call, hz, mode, programme, references, written):
    assert (
        spot_message(Posting(call, call, hz, mode), programme, tuple(references.split()), "G4XX-7").written == written
    )


@pytest.mark.parametrize(
    ("comment", "sender", "refusal"),
    [
        ("x" * 43, "G4XX-7", "shorten it to 42"),
        ("a{1", "G4XX-7", "can't hold '{'"),
        ("", "M0YY-7", "would spot M0YY-7"),
    ],
)
def test_a_spot_is_never_cut_or_given_to_another_call(comment, sender, refusal):
    with pytest.raises(GridhopError, match=re.escape(refusal)):
        spot_message(Posting("G4XX", "G4XX", 7_032_000, "SSB", comment=comment), "pota", ("GB-0001",), sender)


def test_settings():
    names = [AprsSetup().name(call, rover=call.endswith("/R")) for call in ("K1ABC/R", "DL/G4XX/P", "GB100RSGB")]
    assert names == ["K1ABC-9", "G4XX-7", "GB100RSGB"]
    assert parse_tnc("pi") == Address("pi", 8001) and parse_tnc("none") is None
    assert parse_tnc("/dev/rfcomm0") == SerialTnc("/dev/rfcomm0") and parse_tnc("serial:COM3@1200").baud == 1200
    assert parse_path("wide1-1, wide2-2") == ("WIDE1-1", "WIDE2-2") and parse_path("none") == ()
    for parse, text in [(parse_tnc, "serial:"), (parse_aprs_call, "K1ABC/R"), (parse_aprs_call, "K1A-16")]:
        with pytest.raises(GridhopError):
            parse(text)
    assert "31337" not in repr(AprsSetup(passcode="31337"))

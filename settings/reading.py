"""From the settings file's tables to the values that the rest of gridhop uses."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path
from typing import Any

from ..contests.amateur.bands import band_label
from ..contests.table import Table
from ..errors import GridhopError
from ..folders import data_folder
from ..places.sources import SOURCES, Downloads
from ..radio.aprs_setup import AprsSetup
from ..radio.messages import DEFAULT_MESSAGES, check_template
from ..radio.spot_setup import SpotSetup
from ..radio.winkeyer_setup import KeyerSetup
from ..station.equipment import Equipment, RigSetup
from .sections import SECTIONS, web_address
from .setting import TomlLayout

Values = dict[str, Any]  # by table: its values by key, or a tuple of such rows for a repeated section

_SYSTEM_CALL_LIST = Path("/usr/share/hamradio-files/MASTER.SCP").absolute()  # on Windows it lacks a drive


@dataclass(frozen=True, slots=True)
class Clash:
    """A value that is right by itself, and wrong among the others."""

    table: str
    key: str
    expected: str
    row: int | None = None  # of a repeated section


def read_values(file: Table) -> Values:
    values: Values = defaultdict(dict)
    for section in SECTIONS:
        if section.layout is TomlLayout.ONCE:
            for setting in section.settings:
                values[setting.table][setting.key] = setting.read(file.table(setting.table))
        else:
            values[section.table] = section.read_rows(file)
    for clash in clashes(values):
        table = file.table(clash.table) if clash.row is None else file.tables(clash.table)[clash.row]
        table.refuse(clash.key, clash.expected)
    return values


def log_folder(values: Values) -> Path:
    return values["files"]["log_folder"] or data_folder() / "logs"


def read_equipment(file: Table, values: Values) -> Equipment:
    files, messages = values["files"], file.table("messages")
    usual_lists = [path for path in (data_folder() / "MASTER.SCP", _SYSTEM_CALL_LIST) if path.is_file()]
    return Equipment(
        aprs=AprsSetup(**values["aprs"], usual_call=values["station"]["call"]),
        spots=SpotSetup(**values["spots"]),
        keyer_setup=KeyerSetup(**values["winkeyer"]),
        rigs=tuple(RigSetup(row["address"], row["bands"]) for row in values["rigs"]),
        transverters={row["band"]: round(row["offset_mhz"] * 1e6) for row in values["transverters"]},
        bands=values["station"]["bands"],
        messages={style: _messages(messages.table(style), usual) for style, usual in DEFAULT_MESSAGES.items()},
        enter_sends=values["messages"]["enter_sends"],
        call_histories=tuple(filter(None, files["call_history"])),
        call_lists=tuple(filter(None, files["call_list"] if "call_list" in file.table("files") else usual_lists[:1])),
        backup_folder=files["backup_folder"],
        **values["devices"],
    )


def read_downloads(table: Table) -> Downloads:
    addresses = {}
    for name, source in SOURCES.items():
        text = table.get(name, str, source.address)
        try:
            addresses[name] = web_address(text)
        except GridhopError:
            table.refuse(name, "an address that starts with https:// or http:// and has no blanks, or none")
    return Downloads(addresses, table.number("silence_s", 1, 600, 30), table.number("time_limit_s", 1, 86_400, 900))


def clashes(values: Values) -> Iterator[Clash]:
    """Between two rigs, the later one's comes first. A value may be None, if it has a fault of its own."""
    rows, devices = values["rigs"], values["devices"]
    if rows and devices["rig"]:
        yield Clash("devices", "rig", "nothing beside [[rigs]], since it is one rig for all bands: take it out")
    if not all((devices["on_band_change"] or ())[:1]):
        yield Clash("devices", "on_band_change", "the program's name first")
    for pair in combinations(range(len(rows)), 2):
        for at, other_at in (pair[::-1], pair):
            row, other = rows[at], rows[other_at]
            if row["address"] and row["address"] == other["address"]:
                yield Clash("rigs", "address", "one that no other rig has: give each rigctld its own port, with -t", at)
            if twice := next((band for band in row["bands"] or () if band in (other["bands"] or ())), ""):
                where = other["address"] or f"rig {other_at + 1}"
                yield Clash(
                    "rigs", "bands", f"bands that no other rig has, but {band_label(twice)} is also at {where}", at
                )


def _messages(table: Table, usual: tuple[str, ...]) -> tuple[str, ...]:
    texts = tuple(table.get(f"f{key}", str, text) for key, text in enumerate(usual, 1))
    for key, text in enumerate(texts, 1):
        try:
            check_template(text)
        except GridhopError as error:
            table.refuse(f"f{key}", f"a message ({error})")
    return texts

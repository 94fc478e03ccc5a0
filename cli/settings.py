"""The settings file, and the flags that override it."""

import argparse
import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from ..contests.table import Table, read_toml
from ..errors import GridhopError
from ..folders import data_folder
from ..places.sources import SOURCES, Downloads
from ..radio.messages import DEFAULT_MESSAGES, check_template
from ..radio.transverters import Transverters
from ..radio.winkeyer_setup import KeyerSetup
from ..settings.sections import GPS, SETTINGS, parse_band, settings_path
from ..settings.setting import Setting
from ..station.equipment import Equipment
from ..tui.drawing.look import DEFAULT_KEYS, Look

T = TypeVar("T")

_Values = dict[str, dict[str, Any]]  # by table and key

_HEADERS = ("name", "email", "location", "club", "address")
_SYSTEM_CALL_LIST = Path("/usr/share/hamradio-files/MASTER.SCP").absolute()  # on Windows it lacks a drive
_WEB_ADDRESS = re.compile(r"https?://(?:[a-z0-9.-]+|\[[0-9a-f:]+\])(?::[0-9]{1,5})?(?:[/?][!-~]*)?", re.IGNORECASE)
_KEY = re.compile(r"[^A-Za-z0-9/: ]|f[0-9]{1,2}|ctrl\+[a-z]|escape|up|down|left|right|pageup|pagedown|home|end|insert")


@dataclass(frozen=True, slots=True)
class Settings:
    call: str
    headers: dict[str, str]  # for a new log
    log_folder: Path
    equipment: Equipment
    look: Look
    downloads: Downloads


def add_gps_argument(parser: "argparse._ActionsContainer") -> None:
    _add_flag(parser, GPS)


def add_device_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("devices, in place of the settings; none turns one off")
    for setting in SETTINGS:
        if setting.flag:
            _add_flag(group, setting)


def _add_flag(parser: "argparse._ActionsContainer", setting: Setting) -> None:
    parser.add_argument(f"--{setting.key.replace('_', '-')}", metavar=setting.flag, help=setting.expected)


def load_settings(args: argparse.Namespace | None = None) -> Settings:
    path = settings_path()
    file = Table(read_toml(path) if path.exists() else {}, str(path))
    values: _Values = defaultdict(dict)
    for setting in SETTINGS:
        values[setting.table][setting.key] = setting.read(file.table(setting.table))
        if setting.flag and (text := getattr(args, setting.key, None)):
            values[setting.table][setting.key] = setting.parse(text)
    headers = {tag.upper(): "\n".join(values["station"][tag]) for tag in _HEADERS}
    settings = Settings(
        call=values["station"]["call"],
        headers={tag: text for tag, text in headers.items() if text},
        log_folder=values["files"]["log_folder"] or data_folder() / "logs",
        equipment=_equipment(file, values),
        look=_look(file, values),
        downloads=_downloads(file.table("update")),
    )
    file.finish()
    return settings


def _equipment(file: Table, values: _Values) -> Equipment:
    files, messages = values["files"], file.table("messages")
    usual_lists = [path for path in (data_folder() / "MASTER.SCP", _SYSTEM_CALL_LIST) if path.is_file()]
    return Equipment(
        keyer_setup=KeyerSetup(**values["winkeyer"]),
        transverters=_transverters(file.table("transverters")),
        bands=values["station"]["bands"],
        messages={style: _messages(messages.table(style), usual) for style, usual in DEFAULT_MESSAGES.items()},
        enter_sends=values["messages"]["enter_sends"],
        call_histories=tuple(filter(None, files["call_history"])),
        call_lists=tuple(filter(None, files["call_list"] if "call_list" in file.table("files") else usual_lists[:1])),
        backup_folder=files["backup_folder"],
        **values["devices"],
    )


def _look(file: Table, values: _Values) -> Look:
    screen, keys = values["screen"], file.table("keys")
    look = Look(theme=screen["theme"], miles=screen["units"] == "miles", bell=screen["bell"])
    look.ascii = file.table("screen").get("ascii", bool, look.ascii)
    own = {}
    for key in keys:
        from ..tui.screens.logging_screen import COMMANDS

        if not _KEY.fullmatch(key.lower()):
            keys.refuse(key, "a key that isn't needed for typing: a sign, f1 to f12, ctrl+a, up, pageup and so on")
        text = keys.get(key, str).lstrip(":").strip()
        name = _parsed(
            keys,
            key,
            lambda _, text=text: text and COMMANDS.find(text.split()[0]).name,
            'a command, or "" for none',
            "",
        )
        own[key.lower()] = f"{name} {text.partition(' ')[2]}".strip()
    # The user's own come first, so that they are the ones that help names.
    look.keys = {key: command for key, command in {**own, **DEFAULT_KEYS, **own}.items() if command}
    return look


def _downloads(table: Table) -> Downloads:
    addresses = {name: table.get(name, str, source.address).strip() for name, source in SOURCES.items()}
    for name, address in addresses.items():
        if address.lower() in ("", "none"):
            addresses[name] = ""
        elif not _WEB_ADDRESS.fullmatch(address):
            table.refuse(name, "an address that starts with https:// or http:// and has no blanks, or none")
    return Downloads(addresses, table.number("silence_s", 1, 600, 30), table.number("time_limit_s", 1, 86_400, 900))


def _messages(table: Table, usual: tuple[str, ...]) -> tuple[str, ...]:
    def checked(text: str) -> str:
        check_template(text)
        return text

    return tuple(_parsed(table, f"f{key}", checked, "a message", text) for key, text in enumerate(usual, 1))


def _transverters(table: Table) -> dict[str, int]:
    offsets_hz = {}
    for word in table:
        offset_mhz = table.get(word, float)
        try:
            if not 0 < offset_mhz < 1e6:
                raise GridhopError(word)
            offsets_hz[parse_band(word)] = round(offset_mhz * 1e6)
            Transverters(offsets_hz)
        except GridhopError:
            table.refuse(word, 'a band and its offset in MHz, as in "23cm" = 1152')
    return offsets_hz


def _parsed(table: Table, key: str, parse: Callable[[str], T], expected: str, default: T) -> T:
    if key not in table:
        return default
    text = table.get(key, str)
    try:
        return parse(text)
    except GridhopError as error:
        table.refuse(key, f"{expected} ({error})")

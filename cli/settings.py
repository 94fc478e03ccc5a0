"""The settings file, and the flags that override it."""

import argparse
import re
from dataclasses import dataclass
from pathlib import Path

from ..contests.table import Table, read_toml
from ..errors import GridhopError
from ..places.sources import Downloads
from ..settings.reading import Values, log_folder, read_downloads, read_equipment, read_values
from ..settings.sections import GPS, SETTINGS, settings_path
from ..settings.setting import Setting
from ..station.equipment import Equipment
from ..tui.drawing.look import DEFAULT_KEYS, Look

_HEADERS = ("name", "email", "location", "club", "address")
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
    values = read_values(file)
    for setting in SETTINGS:
        if setting.flag and (text := getattr(args, setting.key, None)):
            values[setting.table][setting.key] = setting.parse(text)
    if getattr(args, "rig", None):
        values["rigs"] = ()
    headers = {tag.upper(): "\n".join(values["station"][tag]) for tag in _HEADERS}
    settings = Settings(
        call=values["station"]["call"],
        headers={tag: text for tag, text in headers.items() if text},
        log_folder=log_folder(values),
        equipment=read_equipment(file, values),
        look=_look(file, values),
        downloads=read_downloads(file.table("update")),
    )
    file.finish()
    return settings


def _look(file: Table, values: Values) -> Look:
    screen, keys = values["screen"], file.table("keys")
    look = Look(theme=screen["theme"], miles=screen["units"] == "miles", bell=screen["bell"])
    look.ascii = file.table("screen").get("ascii", bool, look.ascii)
    own = {}
    for key in keys:
        from ..tui.screens.logging_screen import COMMANDS

        if not _KEY.fullmatch(key.lower()):
            keys.refuse(key, "a key that isn't needed for typing: a sign, f1 to f12, ctrl+a, up, pageup and so on")
        text = keys.get(key, str).lstrip(":").strip()
        try:
            name = text and COMMANDS.find(text.split()[0]).name
        except GridhopError as error:
            keys.refuse(key, f'a command, or "" for none ({error})')
        own[key.lower()] = f"{name} {text.partition(' ')[2]}".strip()
    # The user's own come first, so that they are the ones that help names.
    look.keys = {key: command for key, command in {**own, **DEFAULT_KEYS, **own}.items() if command}
    return look

"""What Set-up says beside a setting."""

from .editing import SettingsDraft, SettingsRow, SettingText
from .findings import Diagnosis, Grade, Probe, Trials
from .setting import TomlLayout


def verdicts_on(
    draft: SettingsDraft, row: SettingsRow, text: SettingText, trials: Trials, *, is_typing: bool
) -> list[Diagnosis]:
    """Never one that was found for another text than it now has."""
    name, is_unfinished = text.setting.finding, text.text != text.finished
    if not (is_typing and is_unfinished) and (fault := draft.fault(row, text)):
        return [Diagnosis(name, Grade.FIX, fault)]
    if is_unfinished:
        return [Diagnosis(name, Grade.UNTRIED, "Enter tries it")] if name and text.text else []
    if text.mends:
        return [Diagnosis(name, Grade.FIX, "the file has this in a wrong form: saving mends it")]
    own = (trial for trial in trials.running if name and _is_about(trial.probe, row, text))
    return [
        Diagnosis(name if each.name == trial.probe.name else each.name, each.grade, each.text)
        for trial in own
        for each in trial.findings
    ]


def _is_about(probe: Probe, row: SettingsRow, text: SettingText) -> bool:
    """The probes of a repeated section have names that begin alike."""
    if row.section.layout is TomlLayout.ONCE:
        return probe.name == text.setting.finding and bool(text.parsed or not probe.where)
    return probe.name.startswith(text.setting.finding) and probe.where == str(text.parsed)

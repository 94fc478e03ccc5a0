"""Summits and parks, in the JSON of `score`."""

from ..contests.log import Log
from ..contests.qso import Qso
from ..contests.scoring.activations import activations_of


def activations_json(log: Log) -> list[dict[str, object]]:
    return [
        {
            "programme": each.programme.id,
            "reference": each.reference,
            "operator": each.operator,
            **({"state": each.state} if each.state else {}),
            "date": each.date.isoformat(),
            "qsos": each.qsos,
            "needed": each.needed,
            "valid": each.valid,
        }
        for each in activations_of(log)
    ]


def references_json(qso: Qso) -> dict[str, object]:
    """Nothing for a QSO without any."""
    if not (qso.my_references or qso.references):
        return {}
    return {"my_references": qso.my_references, "references": qso.references}

"""Cabrillo 3's tags and their legal values, and how version 2 said the same."""

import re

LEGAL_VALUES = {
    tag: tuple(values.split())
    for tag, values in {
        "CATEGORY-OPERATOR": "SINGLE-OP MULTI-OP CHECKLOG",
        "CATEGORY-ASSISTED": "ASSISTED NON-ASSISTED",
        "CATEGORY-BAND": "ALL 160M 80M 40M 20M 15M 10M 6M 4M 2M 222 432 902 1.2G 2.3G 3.4G 5.7G 10G 24G 47G 75G 122G "
        "134G 241G LIGHT VHF-3-BAND VHF-FM-ONLY",
        "CATEGORY-POWER": "HIGH LOW QRP",
        "CATEGORY-MODE": "CW DIGI FM RTTY SSB MIXED",
        "CATEGORY-STATION": "DISTRIBUTED FIXED MOBILE PORTABLE ROVER ROVER-LIMITED ROVER-UNLIMITED EXPEDITION HQ "
        "SCHOOL EXPLORER",
        "CATEGORY-TIME": "6-HOURS 8-HOURS 12-HOURS 24-HOURS",
        "CATEGORY-TRANSMITTER": "ONE TWO LIMITED UNLIMITED SWL",
        "CATEGORY-OVERLAY": "CLASSIC ROOKIE TB-WIRES YOUTH NOVICE-TECH OVER-50 YL",
        "CERTIFICATE": "YES NO",
    }.items()
}
FREE_TAGS = (
    "LOCATION",
    "GRID-LOCATOR",
    "OPERATORS",
    "CLUB",
    "NAME",
    "EMAIL",
    "ADDRESS",
    "ADDRESS-CITY",
    "ADDRESS-STATE-PROVINCE",
    "ADDRESS-POSTALCODE",
    "ADDRESS-COUNTRY",
    "OFFTIME",
    "SOAPBOX",
)
WRITERS_TAGS = ("START-OF-LOG", "END-OF-LOG", "CONTEST", "CALLSIGN", "CLAIMED-SCORE", "CREATED-BY", "QSO", "X-QSO")
KNOWN_TAGS = frozenset([*LEGAL_VALUES, *FREE_TAGS, *WRITERS_TAGS, "CATEGORY", "ARRL-SECTION"])
LINE_WIDTHS = {"ADDRESS": 45, "SOAPBOX": 75, "OPERATORS": 75}

# Ours, for what a sponsor's tags can't say.
START_TAG, EDITION_TAG, CATEGORY_TAG = "X-GRIDHOP-START", "X-GRIDHOP-EDITION", "X-GRIDHOP-CATEGORY"
CONTEST_TAG = "X-GRIDHOP-CONTEST"
OWN_TAGS = (CONTEST_TAG, START_TAG, EDITION_TAG, CATEGORY_TAG)

_OLD_NAMES = {"ARRL-SECTION": "LOCATION", "E-MAIL": "EMAIL"}
_OLD_CATEGORIES = {
    "SINGLE-OP-ASSISTED": "SINGLE-OP ASSISTED",
    "SINGLE-OP-PORTABLE": "SINGLE-OP PORTABLE",
    "SINGLE-OP-QRP": "SINGLE-OP QRP",
    "MULTI-ONE": "MULTI-OP ONE",
    "MULTI-SINGLE": "MULTI-OP ONE",
    "MULTI-TWO": "MULTI-OP TWO",
    "MULTI-MULTI": "MULTI-OP UNLIMITED",
    "MULTI-LIMITED": "MULTI-OP LIMITED",
    "MULTI-UNLIMITED": "MULTI-OP UNLIMITED",
    "SCHOOL-CLUB": "SCHOOL",
}
_TAG_OF = {value: tag for tag, values in LEGAL_VALUES.items() if tag.startswith("CATEGORY") for value in values}
_TAG_OF["HILLTOPPER"] = "CATEGORY-OPERATOR"


def with_version_3_tags(headers: dict[str, str]) -> dict[str, str]:
    """The headers, and what their older forms say under tags that the file leaves empty."""
    implied = {new: headers[old] for old, new in _OLD_NAMES.items() if old in headers}
    category = re.sub(r"\b(SINGLE|MULTI) (?=OP\b)", r"\1-", headers.get("CATEGORY", "").upper())
    for old in category.replace(",", " ").split():
        for word in _OLD_CATEGORIES.get(old, old).split():
            if word in _TAG_OF:
                implied.setdefault(_TAG_OF[word], word)
    return headers | {tag: value for tag, value in implied.items() if not headers.get(tag)}

"""Dates as people spell them."""

import datetime
import re

_MONTHS = (
    "january february march april may june july august september october november december",
    "stycznia lutego marca kwietnia maja czerwca lipca sierpnia września października listopada grudnia",
    "i ii iii iv v vi vii viii ix x xi xii",
)
_TIME_OF_DAY = re.compile(r"(?:t|,?\s+)\d{1,2}:\d\d(:\d\d(\.\d+)?)?\s*([ap]m)?\s*(z|utc|[+-]\d\d:?\d\d)?$")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+")
_ENDINGS = re.compile(r"(?<=\d)(st|nd|rd|th)\b( of\b)?|(?<=\d{4})\s*r\.?$")


def parse_date(text: str) -> datetime.date:
    """Raises ValueError with the remedy. A date with dots is day first, as everywhere that writes it so."""
    plain = _ENDINGS.sub("", _WEEKDAY.sub("", _TIME_OF_DAY.sub("", text.strip().lower())))
    parts = re.findall(r"\d+|[^\W\d_]+", re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", plain))
    dates = set()
    for year, month, day in _orders(parts, dotted="." in plain):
        try:
            dates.add(datetime.date(int(year), _month(month), int(day)))
        except (ValueError, OverflowError):
            continue
    if len(dates) > 1:
        choices = " or ".join(date.isoformat() for date in sorted(dates))
        raise ValueError(f"'{text}' is ambiguous, as the day or the month may be first: write {choices}")
    if not dates:
        raise ValueError(f"'{text}' is not a date with a four-digit year: write it like 2026-03-24")
    return dates.pop()


def _orders(parts: list[str], *, dotted: bool) -> list[tuple[str, str, str]]:
    """Each way to take the parts as year, month and day."""
    if len(parts) != 3:
        return []
    first, second, third = parts
    if len(first) == 4 and first.isdigit():
        return [(first, second, third)]
    if len(third) != 4:
        return []
    if dotted and first.isdigit():
        return [(third, second, first)]
    return [(third, second, first), (third, first, second)]


def _month(word: str) -> int:
    for names in _MONTHS:
        for number, name in enumerate(names.split(), start=1):
            if word == name or (len(word) >= 3 and name.startswith(word)):
                return number
    return int(word)

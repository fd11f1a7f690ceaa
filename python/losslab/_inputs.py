"""Python's values, as the text that the library reads. The library judges all keys and options."""
import json
import math
import os
import re
import sys
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from numbers import Integral, Real
from typing import Any, Union

import numpy

from ._errors import ScenarioError

Scenario = Union[str, "os.PathLike[str]", Mapping[str, Any]]

LARGEST_JSON_INTEGER = 2**63 - 1
LARGEST_SEED = 2**64 - 1
# These options take a list with commas. Any other is given once for each entry of a list.
WITH_COMMAS = ("method", "figures")


def plain(value: Any, where: str) -> Any:
    """The value in JSON's types. A number that JSON lacks becomes text, for the library to name."""
    if value is None or type(value) in (str, bool):
        return value
    if isinstance(value, (float, int)) and abs(value) <= LARGEST_JSON_INTEGER:
        return float(value) if isinstance(value, float) else int(value)
    if isinstance(value, Mapping):
        for key in value:
            if not isinstance(key, str):
                raise ScenarioError(f"{where}: the key {key!r} is not text; write it in quotes")
        return {key: plain(entry, f"{where}.{key}") for key, entry in value.items()}
    if isinstance(value, str):
        return str.__str__(value)
    if isinstance(value, (bytes, os.PathLike)):
        return os.fsdecode(value)
    if isinstance(value, Integral):
        whole = int(value)
        if LARGEST_JSON_INTEGER < whole <= LARGEST_SEED or abs(whole) > sys.float_info.max:
            return str(whole)
        return whole if abs(whole) <= LARGEST_JSON_INTEGER else float(whole)
    if isinstance(value, (Real, Decimal)):
        return float(value) if math.isfinite(value) else str(value)
    if isinstance(value, (numpy.bool_, numpy.ndarray)):
        return plain(value.tolist(), where)
    # A set has no order, and a table would give only the names of its columns.
    if isinstance(value, Iterable) and not isinstance(value, (set, frozenset)):
        if getattr(value, "ndim", 1) == 1:
            return [plain(entry, f"{where}.{place}") for place, entry in enumerate(value, 1)]
    raise ScenarioError(f"{where} cannot be a {type(value).__name__}; "
                        "give a number, text, a list or a dict")


def as_bytes(text: str) -> bytes:
    """A C string ends at a NUL, so the library would never see the rest."""
    if "\0" in text:
        raise ScenarioError(f"{text!r} holds a NUL character; remove it")
    try:
        return text.encode("utf-8", "surrogateescape")
    except UnicodeEncodeError:
        raise ScenarioError(f"{text!r} is not valid Unicode") from None


def scenario_source(scenario: Scenario) -> tuple[bytes, bool]:
    """A path or JSON, and whether it is a path."""
    if isinstance(scenario, Mapping):
        return json.dumps(plain(scenario, "scenario")).encode(), False
    if isinstance(scenario, (str, bytes, os.PathLike)):
        return as_bytes(os.fsdecode(scenario)), True
    raise ScenarioError(f"a scenario is a path or a dict, not a {type(scenario).__name__}")


def quoted(text: str) -> str:
    return '"' + re.sub(r'["\\\x01-\x1f]', lambda found: f"\\x{ord(found[0]):02x}", text) + '"'


def in_file_syntax(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + "".join(
            f"{key if key.isidentifier() else quoted(key)} = {in_file_syntax(entry)}; "
            for key, entry in value.items() if entry is not None) + "}"
    if isinstance(value, list):
        return "(" + ", ".join(map(in_file_syntax, value)) + ")"
    return quoted(value) if isinstance(value, str) else json.dumps(value)


def word(value: Any) -> str:
    return value if isinstance(value, str) else in_file_syntax(value)


def pair(option: str, key: str, value: Any) -> str:
    if value is None:
        raise ScenarioError(f"{option}: {key} is None; give it a value, or leave it out")
    if option == "range" and isinstance(value, list):
        return f"{key}={':'.join(map(word, value))}"
    # --set would take off the text's own quotes.
    if option == "set" and isinstance(value, str) and value.startswith('"'):
        value = quoted(value)
    return f"{key}={word(value)}"


def option_words(options: Mapping[str, Any]) -> Iterator[str]:
    """Such as "exact" for exact=True, and "for=load" for for_="load"."""
    for keyword, given in options.items():
        name, value = keyword.rstrip("_").replace("_", "-"), plain(given, keyword)
        if isinstance(value, dict):
            yield from (f"{name}={pair(name, key, entry)}" for key, entry in value.items())
        elif isinstance(value, list):
            words = list(map(word, value))
            if name in WITH_COMMAS:
                words = [",".join(words)]
            yield from (f"{name}={entry}" for entry in words)
        elif value is True:
            yield name
        elif value is not None and value is not False:
            yield f"{name}={word(value)}"

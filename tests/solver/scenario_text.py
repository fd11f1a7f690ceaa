"""Scenario files as dicts, and back. It knows only the plain syntax that the tests' files use."""

import json
import re

TOKEN = re.compile(r'#[^\n]*|("(?:[^"\\]|\\.)*"|[\w.+-]+|[][(){}])')


def read(text):
    tokens = iter([token for token in TOKEN.findall(text) if token] + ["}"])

    def value(token):
        if token == "{":
            return {key: value(next(tokens)) for key in iter(tokens.__next__, "}")}
        if token in "([":
            return [value(entry) for entry in iter(tokens.__next__, ")]"[token == "["])]
        return json.loads(token)

    return value("{")


def write(scenario):
    def text(value):
        if isinstance(value, dict):
            return "{ " + write(value) + "}"
        if isinstance(value, list):
            return "(" + ", ".join(map(text, value)) + ")"
        return json.dumps(value)

    return "".join(f"{key} = {text(value)};\n" for key, value in scenario.items())

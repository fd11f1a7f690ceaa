"""The library's whole answer, which travels with its frame in `frame.attrs`."""
from __future__ import annotations

import json
from functools import cached_property
from typing import Any, Optional

import numpy
import pandas

from . import _core

# In the order of losslab_format.
FORMATS = ("table", "csv", "json", "latex")
KEY = "losslab"


class Answer(str):
    """Nothing is written until it is asked for.

    It is a str, the command's name, since DataFrame.to_parquet() needs attrs that JSON can hold.
    """

    held: Optional[_core.Held] = None
    texts: dict[str, Optional[str]]  # by format, in place of `held` once it has been pickled

    def text(self, format: str) -> Optional[str]:
        if self.held is None:
            return self.texts.get(format)
        return _core.written(self.held, FORMATS.index(format)) if format in FORMATS else None

    @cached_property
    def document(self) -> dict[str, Any]:
        """Shared between callers, who must not change it."""
        document: dict[str, Any] = json.loads(self.text("json") or "{}")
        return document

    @cached_property
    def heading(self) -> str:
        return "" if self.held is None else _core.title(self.held)

    def label(self, name: str) -> Optional[str]:
        return None if self.held is None else _core.label(self.held, name)

    # pandas keeps attrs only where all frames that it joins have equal ones.
    def __eq__(self, other: object) -> bool:
        return self is other

    def __ne__(self, other: object) -> bool:
        return self is not other

    __hash__ = object.__hash__

    def __deepcopy__(self, memo: object) -> Answer:
        return self

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        texts = {format: self.text(format) for format in FORMATS}
        return Answer, (str(self),), {"texts": texts, "heading": self.heading}


def frame_of(command: str, held: _core.Held) -> pandas.DataFrame:
    """With the types that pandas.read_csv() would choose, except that text always stays text."""
    columns: dict[str, Any] = {}
    for name, is_whole, cells in _core.columns(held):
        if isinstance(cells, list):
            columns[name] = numpy.array(cells, dtype=object)
        else:
            numbers = numpy.frombuffer(cells)
            columns[name] = numbers.astype(numpy.int64) if is_whole else numbers
    frame = pandas.DataFrame(columns, copy=False)
    answer = frame.attrs[KEY] = Answer(command)
    answer.held = held
    return frame


def answer_of(frame: pandas.DataFrame) -> Optional[Answer]:
    answer = frame.attrs.get(KEY)
    return answer if isinstance(answer, Answer) else None

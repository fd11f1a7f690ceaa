"""The C library, as python/core.c offers it."""
from typing import Callable, Literal, Optional, Protocol, Union

version: str

Function = Callable[[str], list[tuple[bytes, bytes, float]]]


class Held:
    """A losslab_answer, which is freed with this object."""


class Watcher(Protocol):
    def progress(self, done: float) -> None:
        """Is told about ten times a second."""

    def warn(self, text: str) -> None:
        """Is given each warning."""

    def notify(self, text: str) -> None:
        """Is given each notice."""


def ask(command: str, source: bytes, is_path: bool, options: tuple[bytes, ...],
        functions: tuple[tuple[bytes, Function], ...], watcher: Watcher, /
        ) -> tuple[Optional[Held], Literal["", "input", "memory", "other"], str]:
    """The answer, or else whose fault it is that there is none; and the errors, a line each."""


def columns(answer: Held, /) -> list[tuple[str, bool, Union[bytearray, list[Union[str, float]]]]]:
    """Each one's name, whether it is of whole numbers, and its doubles or its texts."""


def written(answer: Held, format: int, /) -> Optional[str]:
    """In a losslab_format; None if the command lacks it."""


def label(answer: Held, name: str, /) -> Optional[str]:
    """What a figure calls a measure or an axis."""


def title(answer: Held, /) -> str:
    """The scenario's."""

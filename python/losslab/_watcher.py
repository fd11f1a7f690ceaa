"""What the user sees while the library works: progress, notices and warnings."""
import sys
import time
import warnings
from typing import Callable, Union

from ._errors import LosslabWarning

Progress = Union[None, bool, Callable[[float], object]]

BAR_WIDTH = 30
# Work that is over sooner needs no bar.
QUIET_SECONDS = 0.5
# From warn() up through ask() and the command, to the user's own line.
USERS_LEVEL = 4


def is_watched() -> bool:
    """A notebook's standard error is no terminal, but someone is looking at it."""
    return sys.stderr is not None and ("ipykernel" in sys.modules or sys.stderr.isatty())


class Watcher:
    def __init__(self, progress: Progress) -> None:
        self.wish = progress
        self.start = time.monotonic()
        self.shown = ""

    def progress(self, done: float) -> None:
        if callable(self.wish):
            self.wish(done)
            return
        elapsed = time.monotonic() - self.start
        if elapsed >= QUIET_SECONDS and (is_watched() if self.wish is None else self.wish):
            seconds, meaning = ((elapsed * (1 - done) / done, "left") if 0 < done < 1
                                else (elapsed, "so far"))
            self.show(f"[{'#' * int(done * BAR_WIDTH):.<{BAR_WIDTH}}] {int(100 * done):3}%  "
                      f"{int(seconds // 60)}:{int(seconds % 60):02} {meaning}")

    def show(self, line: str) -> None:
        if line != self.shown:
            padded, self.shown = line.ljust(len(self.shown)), line
            print(f"\r{padded}", end="" if line else "\r", file=sys.stderr, flush=True)

    def warn(self, text: str) -> None:
        self.show("")
        warnings.warn(text.replace("warning: ", "", 1), LosslabWarning, stacklevel=USERS_LEVEL)

    def notify(self, text: str) -> None:
        if self.wish is not False:
            self.show("")
            print(text, file=sys.stderr)

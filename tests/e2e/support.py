"""What the end-to-end tests share. They run the program as a user does."""

import csv
import io
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LOSSLAB = os.environ.get("LOSSLAB", str(ROOT / "build" / "losslab"))
REFERENCE = ROOT / "tests" / "data" / "reference"
PAPERS = ROOT / "configs" / "papers"
HANG_SECONDS = 240
IS_SANITIZED = bool(os.environ.get("SANITIZED"))
long_test = unittest.skipIf(IS_SANITIZED and "LONG_TESTS" not in os.environ,
                            "slow under sanitizers; set LONG_TESTS")

TWO_CLASSES = """
link = { capacity = 30; };
classes = ( { name = "voice"; bandwidth = 1; load = 12; },
            { name = "video"; bandwidth = 4; load = 3; } );
"""
SWEEP = TWO_CLASSES + """
sweep = ( { name = "load"; key = "classes.voice.load"; values = [10, 12, 14]; },
          { name = "C"; key = "link.capacity"; values = [30, 34]; } );
"""


def erlang(load, units):
    return (f'link = {{ capacity = {units}; }};'
            f'classes = ( {{ name = "calls"; bandwidth = 1; load = {load}; }} );')


def row_of(rows, subject, measure="call_congestion", point=1):
    (row,) = [row for row in rows if (row["point"], row["subject"], row["measure"])
              == (str(point), subject, measure)]
    return row


class ProgramTest(unittest.TestCase):
    """Each test gets an empty working folder."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, text, name="scenario.cfg"):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return name

    def losslab(self, *arguments, code=0, program=LOSSLAB, **options):
        """Fails unless the exit code is `code`; None takes any."""
        options.setdefault("stdout", subprocess.PIPE)
        done = subprocess.run([program, *map(str, arguments)], cwd=self.folder, encoding="utf-8",
                              stderr=subprocess.PIPE, timeout=HANG_SECONDS, **options)
        if code is not None:
            self.assertEqual(done.returncode, code, done.stderr)
        return done

    def rows(self, *arguments, **options):
        done = self.losslab(*arguments, "--format", "csv", **options)
        return list(csv.DictReader(io.StringIO(done.stdout)))

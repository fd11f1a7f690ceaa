"""What the package's tests share."""

import io
import os
import subprocess
import tempfile
import unittest
import warnings
from pathlib import Path

import losslab
import pandas

ROOT = Path(__file__).resolve().parents[2]
DATA = ROOT / "tests" / "data"
RETRIES = ROOT / "examples" / "approximation" / "retries.cfg"


def link(**keys):
    """Half an erlang on two units, of which Erlang B loses 1/13."""
    return {"link": {"capacity": 2}, "classes": [{"name": "a", "bandwidth": 1, "load": 0.5}],
            **keys}


def program(*words):
    return subprocess.run([os.environ["LOSSLAB"], *map(str, words)], capture_output=True,
                          text=True, timeout=120)


class PackageTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        caught = warnings.catch_warnings()
        caught.__enter__()
        self.addCleanup(caught.__exit__, None, None, None)
        warnings.simplefilter("ignore", losslab.LosslabWarning)

    def assert_printed(self, frame, *words):
        """Every name, type and digit must agree."""
        done = program(*words, "--format", "csv")
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertEqual(losslab.report(frame, "csv"), done.stdout)
        printed = pandas.read_csv(io.StringIO(done.stdout), float_precision="round_trip")
        for name in printed:  # a column of values is of floats, even if each happens to be whole
            if printed[name].dtype.kind == "i" and frame[name].dtype.kind == "f":
                printed[name] = printed[name].astype(float)
        pandas.testing.assert_frame_equal(frame, printed, check_exact=True)

    def assert_refused(self, words, command, *arguments, **options):
        with self.assertRaises(losslab.ScenarioError) as raised:
            command(*arguments, **options)
        self.assertIn(words, str(raised.exception))

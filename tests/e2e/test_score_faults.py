"""`score` and `size` without memory: the whole answer or a plain failure, never a wrong one."""

import os
import random

from support import LOSSLAB, ROOT, ProgramTest

FAULTY = LOSSLAB + "-faulty"
EXAMPLE = ROOT / "examples" / "approximation"
FILE = (EXAMPLE / "retries.cfg", "--set", "link.capacity=12", "--threads", 1)
ONE_POINT = (*FILE, "--set", "classes.voice.load=3")
COMMANDS = [
    ("score", *FILE, "--values", EXAMPLE / "values.csv", "--command", "echo link,utilization,9"),
    ("score", *ONE_POINT, "--simulate", "--calls", 300, "--format", "json"),
    ("score", *ONE_POINT, "--search", "--range", "link.capacity=6:9", "--format", "json"),
    ("size", *ONE_POINT, "--target", 0.1, "--format", "json"),
    ("size", *ONE_POINT, "--target", 0.1, "--for", "load"),
    ("size", *FILE, "--set", "classes.1.carried_load=3", "--for", "offered"),
    ("size", *ONE_POINT, "--set", "link.capacity=4", "--target", 0.4, "--simulate", "--calls", 300),
]


class Allocations(ProgramTest):
    def failing(self, number, command):
        return self.losslab(*command, code=None, program=FAULTY,
                            env={**os.environ, "FAIL_ALLOCATION": str(number)})

    def test_any_one_may_fail(self):
        for command in COMMANDS:
            whole = self.failing(0, command)
            self.assertEqual(whole.returncode, 0, whole.stderr)
            total = int(whole.stderr.split()[-1])
            # ALL_FAULTS=1 tries every allocation.
            chosen = total if os.environ.get("ALL_FAULTS") else 20
            for number in random.Random(1).sample(range(1, total + 1), chosen):
                with self.subTest(command=command, allocation=number):
                    done = self.failing(number, command)
                    if done.returncode == 0:
                        self.assertEqual(done.stdout, whole.stdout)
                    else:
                        self.assertEqual(done.returncode, 1, done.stderr)
                        self.assertIn("out of memory", done.stderr)

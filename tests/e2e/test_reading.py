"""Planners' own data, and reading under a real cap on memory, which reaches the libraries too."""

import json
import os
import resource
import unittest

from support import ROOT, ProgramTest, row_of

FIELD = ROOT / "tests" / "data" / "field"
KIB = 1024


class Planning(ProgramTest):
    def lines_for_one_percent(self, keys):
        name = self.write(f"link = {{ capacity = 1; }}; classes = {{ bandwidth = 1; {keys} }};")
        done = self.losslab("size", name, "--target", 0.01, "--format", "json")
        return json.loads(done.stdout)["points"][0]["answer"]["link.capacity"]

    def test_measured_calls_without_the_unanswered_need_7_lines(self):
        self.assertEqual(self.lines_for_one_percent(
            f'rate = 0.01; holding = "measured"; distribution = {{ kind = "empirical";'
            f'file = "{FIELD / "unanswered.csv"}"; column = "seconds"; skip_zeros = true; }};'), 7)

    def test_100_extensions_that_offer_35_erlangs_need_45_lines(self):
        self.assertEqual(self.lines_for_one_percent("sources = 100; offered_load = 35;"), 45)

    def test_offered_load_gives_the_engset_value(self):
        name = self.write("link = { capacity = 5; };"
                          "classes = { bandwidth = 1; sources = 10; offered_load = 2; };")
        row = row_of(self.rows("solve", name), "class1")
        self.assertAlmostEqual(float(row["analytic"]), 0.016566, places=6)


@unittest.skipIf(os.environ.get("SANITIZED"), "a sanitizer reserves terabytes of addresses")
class MemoryCap(ProgramTest):
    def capped(self, kib, *arguments):
        return self.losslab(*arguments, code=None, preexec_fn=lambda: resource.setrlimit(
            resource.RLIMIT_AS, (kib * KIB, kib * KIB)))

    def least_cap(self, *arguments):
        """Within a page, the least cap in KiB under which the command succeeds."""
        low, high = 0, 128 * KIB
        while high - low > 4:
            middle = (low + high) // 2
            if self.capped(middle, *arguments).returncode == 0:
                high = middle
            else:
                low = middle
        return high

    def assert_fails_cleanly(self, step, *arguments, span=0):
        """Raises the cap from where the program can just start, by at least `span` KiB, until the
        command succeeds. ALL_FAULTS=1 takes far smaller steps."""
        whole = self.losslab(*arguments).stdout
        step = max(4, step // 20) if os.environ.get("ALL_FAULTS") else step
        first, failures = self.least_cap("--version"), 0
        for cap in range(first, first + 64 * KIB, step):
            done = self.capped(cap, *arguments)
            if done.returncode == 0:
                self.assertEqual(done.stdout, whole)
                if cap >= first + span:
                    break
            else:
                failures += 1
                self.assertEqual(done.returncode, 1, f"under {cap} KiB: {done.stderr}")
                self.assertIn("memory", done.stderr, f"under {cap} KiB")
        self.assertGreater(failures, 0)
        self.assertEqual(done.returncode, 0, done.stderr)

    def test_libconfig_with_one_long_list(self):
        seeds = ", ".join(map(str, range(30000)))
        name = self.write("link = { capacity = 1; }; classes = { bandwidth = 1; load = 1; };"
                          f"sweep = {{ name = 'x'; key = 'simulation.seed'; values = [{seeds}]; }}")
        self.assert_fails_cleanly(700, "check", name, "--set", "x=7")

    def test_libconfig_with_many_groups(self):
        classes = "{ bandwidth = 1; load = 1; route = ['link']; }," * 2000
        name = self.write(f"link = {{ capacity = 1; }}; classes = ({classes});")
        self.assert_fails_cleanly(200, "check", name)

    def test_jansson_reading_and_writing(self):
        name = self.write(json.dumps({"link": {"capacity": 1},
                                      "classes": [{"bandwidth": 1, "load": 1}] * 300,
                                      "title": "x" * 200000}))
        self.assert_fails_cleanly(100, "solve", name, "--format", "json", "--threads", 1)

    def test_muparser(self):
        name = self.write("link = { capacity = 1; }; classes = { bandwidth = 1; load = 1;"
                          f"admit = '{'n * ' * 300} 0.5 < 1'; }};")
        # Memory runs short a second time, once there is just enough to start a thread.
        self.assert_fails_cleanly(120, "solve", name, "--exact", "--threads", 1, span=4 * KIB)

    def test_call_records(self):
        self.write("id;seconds\n" + "1;0:01:40\n" * 30000, "calls.csv")
        name = self.write("link = { capacity = 1; }; classes = { bandwidth = 1; load = 1;"
                          "holding = 'measured'; distribution = { kind = 'empirical';"
                          "file = 'calls.csv'; column = 2; }; };")
        self.assert_fails_cleanly(200, "check", name)

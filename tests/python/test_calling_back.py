"""The user's functions, progress, threads and Ctrl-C."""

import contextlib
import io
import os
import re
import runpy
import signal
import sys
import threading
import time
import traceback
from unittest import mock

import losslab
import numpy
from support import RETRIES, ROOT, PackageTest, link

ENDLESS = 1e11
KEY = "a", "call_congestion"


def tenth(scenario):
    return {KEY: numpy.float64(0.1), ("a", "time_congestion"): None}


class Functions(PackageTest):
    def test_they_are_scored_under_their_names(self):
        frame = losslab.score(link(), tenth, lambda s: {KEY: 0}, {"my own": tenth})
        errors = frame[frame.measure == KEY[1]].set_index("method").relative_error.round(9)
        self.assertEqual(errors[:3].to_dict(), {"tenth": 0.3, "function": 1, "my own": 0.3})

    def test_a_search_finds_the_worst_capacity(self):
        frame = losslab.score(link(), tenth, search=True, range={"link.capacity": (1, 4)})
        self.assertEqual(frame["link.capacity"][0], 4)
        self.assertAlmostEqual(frame.truth[0], 1 / 633)

    def test_a_search_passes_over_what_a_function_leaves_out(self):
        frame = losslab.score(link(), lambda s: tenth(s) if s["link"]["capacity"] < 4 else {},
                              search=True, range={"link.capacity": (1, 4)})
        self.assertEqual(frame["link.capacity"][0], 3)

    def test_an_exception_arrives_whole(self):
        for error in KeyError("mine"), SystemExit(3), KeyboardInterrupt(), StopIteration():
            for options in {}, {"search": True, "range": {"link.capacity": (1, 4)}}:
                calls = []

                def broken(scenario):
                    calls.append(scenario)
                    raise error

                try:
                    losslab.score(link(), broken, **options)
                except BaseException as caught:
                    self.assertIs(caught, error)
                    self.assertEqual(traceback.extract_tb(caught.__traceback__)[-1].name, "broken")
                self.assertEqual(len(calls), 1)

    def test_bad_values_are_named(self):
        for returned, words in ((None, "return a dict"), ({"a": 0.1}, "write a pair"),
                                ({KEY: "0.1"}, "real number"), ({KEY: 1j}, "real number"),
                                ({KEY: numpy.ones(2)}, "real number"), ({KEY: 7}, "7"),
                                ({("b", KEY[1]): 0.1}, "'b'"), ({KEY: numpy.inf}, "inf")):
            self.assert_refused(words, losslab.score, link(), lambda scenario: returned)
        self.assert_refused("is not one", losslab.score, link(), "recursion")

    def test_a_function_may_use_losslab(self):
        def by_losslab(scenario):
            return {KEY: losslab.solve(link(link=scenario["link"])).analytic[0]}

        self.assertLess(losslab.score(link(), by_losslab).relative_error[0], 1e-12)

    def test_the_worked_example(self):
        figure = self.folder / "roberts.svg"
        with mock.patch.object(sys, "argv", ["", str(figure)]), \
                contextlib.redirect_stdout(io.StringIO()):
            made = runpy.run_path(str(RETRIES.with_name("roberts.py")))
        scores = made["scores"]
        built_in = losslab.score(made["link"], method="recursion", measure=KEY[1])
        numpy.testing.assert_allclose(scores.value[scores.method == "roberts"], built_in.value)
        self.assertGreater(made["worst"].relative_error[0], 2 * scores.relative_error.max())
        self.assertIn("<svg", figure.read_text())

    def test_the_manuals_code_runs(self):
        page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
        blocks = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
        self.assertGreaterEqual(len(blocks), 4)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(self.folder)
        (self.folder / "configs").symlink_to(ROOT / "configs")
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            exec("\n".join(blocks), {})
        self.assertIn(re.findall(r"```text\n(.*?)```", page, re.DOTALL)[0], printed.getvalue())


class LongWork(PackageTest):
    def interrupt(self, command, *arguments, **options):
        """The other thread can send the signal only if the work has released the GIL."""
        self.addCleanup(signal.signal, signal.SIGINT,
                        signal.signal(signal.SIGINT, signal.default_int_handler))
        timer = threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT))
        timer.start()
        self.addCleanup(timer.cancel)
        with self.assertRaises(KeyboardInterrupt):
            command(*arguments, progress=False, threads=1, **options)

    def test_ctrl_c_stops_each_command(self):
        self.interrupt(losslab.run, link(), calls=ENDLESS)
        self.interrupt(losslab.score, link(), simulate=True, calls=ENDLESS)
        self.interrupt(losslab.size, link(), target=0.01, simulate=True, calls=ENDLESS)
        self.interrupt(losslab.solve, RETRIES, exact=True, set={"link.capacity": 500})
        self.interrupt(losslab.score, link(), lambda scenario: time.sleep(600))
        self.assertAlmostEqual(losslab.solve(link()).analytic[0], 1 / 13)

    def test_a_function_is_told_the_progress_and_may_stop_the_work(self):
        told = []

        def follow(done):
            told.append(done)
            if done > 0:
                raise TimeoutError

        with contextlib.redirect_stderr(io.StringIO()):
            self.assertRaises(TimeoutError, losslab.run, link(), calls=ENDLESS, progress=follow)
        self.assertTrue(0 < told[-1] < 1)

    def test_a_terminal_gets_a_bar_that_is_then_cleared(self):
        class Terminal(io.StringIO):
            def isatty(self):
                return True

            def flush(self):
                if self.getvalue().endswith("left"):
                    raise TimeoutError

        with contextlib.redirect_stderr(Terminal()) as terminal, self.assertRaises(TimeoutError):
            losslab.run(link(), calls=ENDLESS, threads=1)
        self.assertRegex(terminal.getvalue(), r"\r\[\.{30}\]   0%  \d+:\d\d left\r +\r$")

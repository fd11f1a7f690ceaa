"""Python's values as scenarios and options, and what is said of bad ones."""

import math
import warnings
from fractions import Fraction

import losslab
import numpy
import pandas
from support import RETRIES, PackageTest, link, program

NAMES = ["NA", "007", "nan", "1e3", "true", "=1+1", "a,b", 'say "hi"', '"quoted"', "back\\n",
         "{ x = 1; }", '"; load = 9; #', "$x_1$", "φωνή", "two\nlines"]


def blocking(frame):
    return list(frame.analytic[frame.measure == "call_congestion"])


class Values(PackageTest):
    def test_text_stays_text(self):
        for text in NAMES:
            with self.subTest(text):
                own = {"name": text, "bandwidth": 1, "load": 0.5}
                for frame in (losslab.solve(link(classes=[own])),
                              losslab.solve(link(), set={"classes.a.name": text}),
                              losslab.solve(link(), set={"classes": [own]})):
                    self.assertEqual(frame.subject[0], text)
                    self.assertAlmostEqual(frame.analytic[0], 1 / 13)

    def test_titles_and_labels_stay_text(self):
        axis = {"name": "x", "key": "link.capacity", "values": range(1, len(NAMES) + 1),
                "labels": NAMES}
        frame = losslab.solve(link(sweep=[axis], title=" ".join(NAMES)))
        self.assertEqual(list(frame.x.unique()), NAMES)
        self.assertEqual(losslab.details(frame)["title"], " ".join(NAMES))
        self.assertEqual(losslab.check(link(title=" ".join(NAMES))).value[1], " ".join(NAMES))

    def test_numbers_and_lists_of_every_kind(self):
        for values in (numpy.arange(1, 3), numpy.array([1, 2], "float32"), pandas.Series([1, 2]),
                       (numpy.int8(1), numpy.float64(2)), (Fraction(n) for n in (1, 2))):
            frame = losslab.solve(link(sweep=[{"key": "link.capacity", "values": values}]),
                                  exact=numpy.True_, threads=numpy.int64(1))
            numpy.testing.assert_allclose(blocking(frame), [1 / 3, 1 / 13])
            self.assertAlmostEqual(frame.exact[0], 1 / 3)

    def test_no_digit_is_lost(self):
        frame = losslab.run(link(simulation={"seed": 2**64 - 1}), calls=100.0, exact=None,
                            all=False, set={"classes.a.holding": numpy.float64(0.1 + 0.2)})
        self.assertEqual(losslab.details(frame)["seed"], str(2**64 - 1))
        self.assertEqual(losslab.details(frame)["points"][0]["scenario"]["classes"][0]["holding"],
                         0.1 + 0.2)

    def test_a_data_file_as_a_path(self):
        path = self.folder / "it's.csv"
        path.write_text("1\n3\n")
        frame = losslab.solve(link(classes=[{
            "name": "a", "bandwidth": 1, "rate": 0.25, "holding": "measured",
            "distribution": {"kind": "empirical", "file": path}}]))
        self.assertAlmostEqual(frame.analytic[0], 1 / 13)


class Mistakes(PackageTest):
    def test_the_message_is_the_programs(self):
        bad = self.folder / "bad.cfg"
        bad.write_text("link = { capacty = 3; };\nclasses = ( { bandwidth = 0; } );")
        for path, options in ((bad, {}), (self.folder / "absent.cfg", {}),
                              (RETRIES, {"set": "link.capacity=-1"}), (RETRIES, {"exct": 1}),
                              (RETRIES, {"method": "hayward"})):
            with self.assertRaises(ValueError) as raised:
                losslab.solve(path, **options)
            self.assertIsInstance(raised.exception, losslab.ScenarioError)
            done = program("solve", path, *(f"--{k}={v}" for k, v in options.items()))
            self.assertEqual(f"{raised.exception}\n", done.stderr.removeprefix("losslab: ")
                             .replace("--exct=1", "--exct"))

    def test_values_that_no_scenario_holds(self):
        for value, words in ((math.nan, "nan is not a number"), (math.inf, "inf is not a number"),
                             (10**30, "past the limit"), ({1, 2}, "link.capacity cannot be a set"),
                             (True, "true is not a number"), ("2", "without quotes"),
                             (1j, "cannot be a complex"), ({1: 2}, "key 1 is not text")):
            self.assert_refused(words, losslab.check, link(link={"capacity": value}))
        self.assert_refused("a path or a dict", losslab.solve, 3)
        self.assert_refused("NUL", losslab.solve, link(), set={"title": "a\0b"})
        self.assert_refused("NUL", losslab.solve, f"{RETRIES}\0")
        self.assert_refused("is None", losslab.solve, link(), set={"link.capacity": None})
        self.assert_refused("needs a value", losslab.size, link(), target=True)

    def test_warnings_point_at_the_callers_line(self):
        with self.assertWarnsRegex(losslab.LosslabWarning, "limit is above capacity") as caught:
            losslab.solve(link(), set={"link.limit": 3})
        self.assertEqual(caught.filename, __file__)
        with self.assertWarnsRegex(losslab.LosslabWarning, "uncertain"):
            losslab.score(link(), simulate=True, calls=1000)

    def test_a_warning_made_an_error_stops_the_work(self):
        warnings.simplefilter("error")
        with self.assertRaises(losslab.LosslabWarning):
            losslab.run(link(), set={"link.limit": 3}, calls=1e11)

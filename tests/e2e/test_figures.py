"""The figures that --out draws."""

import math
import os
import re
import shutil
import subprocess
import unittest

from drawings import COLUMNS, ODD_NAMES, FigureTest, quoted
from support import LOSSLAB, SWEEP, TWO_CLASSES, erlang, row_of


class Content(FigureTest):
    def test_a_sweep_draws_the_numbers_of_its_results(self):
        options = ["--calls", 3000, "--exact"]
        self.draw(SWEEP.replace("10, 12, 14", "14, 10, 12"), *options, command="run")
        self.assertEqual(self.stems(), ["call_congestion-video", "call_congestion-voice", "mrae",
                                        "utilization"])
        for image in self.out.glob("*.svg"):
            for stray_mark in "scale(0.00)", "#gpDot":
                self.assertNotIn(stray_mark, image.read_text(encoding="utf-8"))
        rows = self.rows("run", "scenario.cfg", *options)
        for point, (curve, place) in enumerate([(c, p) for c in (0, 1) for p in (2, 0, 1)], 1):
            drawn = self.series("call_congestion-video")[curve][place]
            row = row_of(rows, "video", point=point)
            self.assertEqual(drawn["x"], float(row["load"]))
            for column in ("simulated", "ci_low", "ci_high", "analytic", "exact"):
                self.assertAlmostEqual(drawn[column], float(row[column]), 8)
            errors = [float(row_of(rows, name, point=point)["relative_error"])
                      for name in ("voice", "video")]
            self.assertAlmostEqual(self.series("mrae")[curve][place]["simulated"],
                                   50 * sum(errors), 5)
        self.assertLessEqual({"load (erlangs)", "Utilization (bandwidth units)", "C = 30", "C = 34",
                              "Formula (exact)", "Simulation, 95% interval", "Exact chain"},
                             set(self.texts("utilization")))

    def test_no_sweep_draws_classes_and_occupancy(self):
        self.draw(TWO_CLASSES, "--set", "classes.voice.reservation=3")
        self.assertEqual(self.stems(), ["call_congestion", "occupancy"])
        self.assertLessEqual({"voice", "video", "Formula (approximate)"},
                             set(self.texts("call_congestion")))
        self.assertAlmostEqual(sum(s["analytic"] for s in self.series("occupancy")[0]), 1, 7)

    def test_no_losses_are_a_bound_on_a_log_axis(self):
        self.draw(erlang(5, 10) + 'sweep = { key = "link.capacity"; values = [5, 40]; };',
                  "--calls", 2000, command="run")
        seen, unseen = self.series("call_congestion")[0]
        self.assertTrue(math.isnan(seen["upper_bound"]) and math.isnan(unseen["simulated"]))
        self.assertGreater(unseen["upper_bound"], unseen["analytic"])
        self.assertIn("Upper bound (no losses)", self.texts("call_congestion"))
        self.assertTrue(self.is_log("call_congestion"))
        self.assertFalse(self.is_log("utilization"))

    def test_zero_blocking(self):
        scenario = """link = { capacity = 9; }; figures = { scale = "log"; };
            classes = { bandwidth = 1; sources = 5; load_per_source = 0.5; };
            sweep = { key = "link.capacity"; values = [%s]; };"""
        self.draw(scenario % "8, 9")
        self.assertFalse(self.is_log("call_congestion"))
        self.assertIn("0", self.texts("call_congestion"))
        self.draw(scenario % "2, 4, 9")
        self.assertIn("Values of 0 lie below the logarithmic axis", self.texts("call_congestion"))

    def test_extreme_values_and_a_single_point(self):
        for values in ("12", "12, 12", "1, 100, 165, 175, 1000"):
            self.draw(erlang(1, 10) + f'sweep = {{ key = "link.capacity"; values = [{values}]; }};')
            self.assertIn("Formula (exact)", self.texts("call_congestion"))

    def test_missing_formula_and_rows_that_come_and_go(self):
        self.draw(TWO_CLASSES + """sweep = { key = "link.limit"; values = [30, 32, 34]; };
                  figures = ( { subject = "voice"; }, { measure = "mean_service_time"; } );""",
                  "--set", "classes.video.kind=elastic", "--exact")
        self.assertEqual(self.stems(), ["call_congestion-voice", "mean_service_time-video"])
        self.assertEqual([math.isnan(s["analytic"]) for s in self.series(self.stems()[0])[0]],
                         [False, True, True])
        self.assertEqual([s["exact"] > 1 for s in self.series(self.stems()[1])[0]],
                         [False, True, True])
        self.assertFalse([text for text in self.texts(self.stems()[1]) if "Formula" in text])

    def test_markers_without_a_formula_are_joined(self):
        scenario = SWEEP + 'figures = { measure = "overall_call_congestion"; };'
        for options, guides in ([], 0), (["--set", "classes.voice.admit=n < 9"], 2):
            self.draw(scenario, "--exact", *options)
            script = (self.out / "overall_call_congestion.gp").read_text("utf-8")
            self.assertEqual(script.count("$7 : $2) with lines"), guides)
            self.assertIn("All calls", self.texts("overall_call_congestion"))

    def test_text_along_x(self):
        self.draw("""link = { capacity = 9; }; classes = { bandwidth = 1; idle_load = 5; };
                  sweep = { key = "classes.1.sources"; values = (12, "infinite"); };""")
        self.assertLessEqual({"12", "infinite"}, set(self.texts("call_congestion")))

    def test_a_long_legend_keeps_the_values_that_tell_its_series_apart(self):
        self.draw(TWO_CLASSES + """figures = { subject = "video"; };
                  sweep = ( { key = "classes.voice.load"; values = [10, 12]; },
                            { name = "φωνή: the units that voice must leave free for video";
                              key = "classes.voice.reservation"; values = [0, 3]; },
                            { key = "classes.video.bandwidth"; values = [4, 5]; } );""")
        legend = [text for text in self.texts(self.stems()[0]) if " = " in text]
        self.assertEqual(legend, [f"φωνή: the …ee for video = {t}, classes.video.bandwidth = {b}"
                                  for b in (4, 5) for t in (0, 3)])

    def test_long_numbers_are_rounded_unless_they_would_read_alike(self):
        for values, shown in [("1, 3.33333333333333", "3.33333"),
                              ("1.0000000000001, 1.0000000000002", "1.0000000000002")]:
            self.draw(erlang(1, 2) + f"""figures = {{}};
                sweep = ( {{ key = "link.capacity"; values = [2, 3]; }},
                          {{ name = "a"; key = "classes.1.load"; values = [{values}]; }} );""")
            self.assertIn(f"a = {shown}", self.texts("call_congestion"))

    def draw_classes(self, count):
        classes = ", ".join(f"{{ bandwidth = {1 + (k == 20)}; load = 0.1; }}" for k in range(count))
        return self.draw(f"""link = {{ capacity = 40; }}; classes = ( {classes} );
                         sweep = {{ key = "link.capacity"; values = [35, 40]; }};""")

    def test_hundreds_of_classes_are_drawn_by_their_totals(self):
        self.draw_classes(300)
        self.assertEqual(self.stems(), ["call_congestion", "overall_bandwidth_congestion",
                                        "overall_call_congestion", "utilization"])
        rows = self.rows("solve", "scenario.cfg")
        for point, drawn in enumerate(self.series("overall_call_congestion")[0], 1):
            row = row_of(rows, "all", "overall_call_congestion", point)
            self.assertAlmostEqual(drawn["analytic"], float(row["analytic"]), 8)
        names = [text for text in self.texts("call_congestion") if text.startswith(("all", "cla"))]
        self.assertEqual((names[:2], len(names)), (["all", "class21"], 11))

    def test_many_classes_series_and_points_stay_small(self):
        done = self.draw_classes(30)
        self.assertEqual(len(self.stems()), 14)
        self.assertIn("call_congestion-class21", self.stems())
        self.assertIn("18 more figures", done.stderr)
        self.draw(erlang(1, 2) + """figures = {};
                  sweep = ( { key = "classes.1.load"; from = 1; to = 9; points = 400; },
                            { key = "link.capacity"; from = 1; to = 10; step = 1; } );""")
        self.assertLessEqual({"link.capacity = 1", "link.capacity = 10",
                              "8 of 10 series shown; 300 of 400 points shown"},
                             set(self.texts("call_congestion")))
        self.assertLess((self.out / "call_congestion.svg").stat().st_size, 100_000)

    def test_names_stay_text(self):
        classes = ", ".join(f"{{ name = {quoted(name)}; bandwidth = 1; load = 2; }}"
                            for name in [*ODD_NAMES, "α", "β", "a/b", "A b"])
        self.draw(f"""title = {quoted(ODD_NAMES[0])}; link = {{ capacity = 20; }};
            classes = ( {classes} );
            sweep = {{ name = {quoted(ODD_NAMES[2])}; key = "link.capacity"; values = [20, 22];
                       labels = [{quoted(ODD_NAMES[1])}, {quoted(ODD_NAMES[3])}]; }};
            figures = ( {{}}, {{ name = "../all"; subject = [{", ".join(map(quoted, ODD_NAMES))}];
                                y_label = "a\\x01_b"; }} );""")
        self.assertEqual(len({stem.lower() for stem in self.stems()}), 9)
        for stem in self.stems():
            self.assertRegex(stem, r"^\w[\w-]*$")
            self.assertLessEqual(set(ODD_NAMES), set(self.texts(stem)))
        self.assertIn("a _b", self.texts("all"))
        self.assertEqual(sorted(os.listdir(self.folder)), ["out", "scenario.cfg"])
        self.assertFalse((self.out / "made").exists())
        self.assertIn("'=φωνή", (self.out / "results.csv").read_text("utf-8"))


class Choice(FigureTest):
    def test_subjects_series_and_scale(self):
        self.draw(SWEEP + """figures = (
            { name = "a"; subject = ["video", "voice"]; measure = "mean_calls"; x = "C";
              scale = "log"; show = "exact"; title = "Mine";
              series = { axis = "load"; values = [14, 10]; labels = ["busy", "calm"]; }; },
            { measure = "occupancy"; series = "load"; } );""", "--exact")
        self.assertEqual(self.stems(), ["a", "occupancy-C-30", "occupancy-C-34"])
        self.assertTrue(self.is_log("a"))
        self.assertEqual([text for text in self.texts("a") if "," in text],
                         ["video, busy", "video, calm", "voice, busy", "voice, calm"])
        drawn = self.series("a")[2][1]
        row = row_of(self.rows("solve", "scenario.cfg"), "voice", "mean_calls", 6)
        self.assertAlmostEqual(drawn["exact"], float(row["analytic"]), 6)
        self.assertTrue(math.isnan(drawn["analytic"]))

    def test_a_figure_of_a_value_that_was_not_run_is_skipped(self):
        scenario = SWEEP + """figures = ( { name = "a"; subject = "voice"; series = "C"; },
            { name = "b"; subject = "voice"; series = { axis = "C"; values = 34; }; } );"""
        self.draw(scenario, "--set", "C=30")
        self.assertEqual(self.stems(), ["a"])
        self.draw(scenario, "--set", "load=12")
        self.assertIn("utilization", self.stems())
        self.losslab("check", "scenario.cfg", "--set", "sweep=()")

    def test_mistakes_are_refused_with_their_line(self):
        for keys, message in [
                ('subject = "vioce";', "did you mean 'voice'"),
                ('subject = "voice"; measure = "utilization";', "no subject 'voice'"),
                ('measure = "utilisation";', "did you mean 'utilization'"),
                ('measure = "mode_share_1";', "no measure"),
                ('measure = "mrae"; subject = "voice";', "remove 'subject'"),
                ('measure = "mrae"; x = "subject";', "along an axis"),
                ('measure = "occupancy"; x = "C";', "remove 'x'"),
                ('of = "mean_calls";', "belongs to"),
                ('x = "lod";', "did you mean 'load'"),
                ('series = "T";', "no axis 'T'"),
                ('series = "load";', "this figure's x"),
                ('series = ["C", "C"];', "twice"),
                ('series = { values = 30; };', "has no axis"),
                ('series = { axis = "C"; values = 31; };', "no value 31"),
                ('series = { axis = "C"; labels = "one"; };', "1 labels for 2 values"),
                ('y_range = [1, 0];', "must rise"),
                ('x_range = [1];', "needs two ends"),
                ('x_range = (0, "far");', "cannot end at 'far'"),
                ('scale = "log"; y_range = [0, 1];', "no place for 0"),
                ('measure = "change"; scale = "log";', "may be negative"),
                ('show = "all";', "cannot show"),
                ('scale = "lg";', "did you mean 'log'")]:
            with self.subTest(keys):
                name = self.write(f"{SWEEP}figures = (\n{{ {keys} }} );")
                errors = self.losslab("check", name, code=2).stderr
                self.assertIn(f"scenario.cfg:{SWEEP.count(chr(10)) + 2}: ", errors)
                self.assertIn(message, errors)


class Axes(FigureTest):
    LOADS = erlang(1, 10) + 'sweep = { key = "classes.1.load"; from = 1; to = 20; step = 1; };'

    def ends(self, stem, axis):
        script = (self.out / f"{stem}.gp").read_text("utf-8")
        return tuple(map(float, re.search(rf"set {axis}range \[(.*):(.*)\]", script).groups()))

    def test_ranges(self):
        self.draw(self.LOADS + """figures = (
            { name = "both"; x_range = [5, 10]; y_range = [0, 0.5]; },
            { name = "floor"; y_range = (1e-4, "auto"); },
            { name = "late"; x_range = (15, "auto"); } );""")
        self.assertEqual((self.ends("both", "x"), self.ends("both", "y")), ((5, 10), (0, 0.5)))
        self.assertEqual((self.is_log("both"), self.is_log("floor")), (False, True))
        self.assertEqual(self.ends("floor", "y"), (1e-4, 1))
        # Erlang B is 0.41 at 15 erlangs and 0.54 at 20, and y follows what x leaves in view.
        self.assertTrue(0.3 < self.ends("late", "y")[0] < 0.41 < 0.54 < self.ends("late", "y")[1])

    def test_eleven_decades(self):
        self.draw(erlang(5, 10) + """figures = {};
                  sweep = { key = "link.capacity"; from = 7; to = 28; step = 3; };""")
        values = [sample["analytic"] for sample in self.series("call_congestion")[0]]
        least, most = self.ends("call_congestion", "y")
        self.assertTrue(1e-14 < least < min(values) < 1e-12 and 0.1 < max(values) < most == 1)
        self.assertLessEqual({f"10{-power}" for power in range(0, 13, 2)},
                             set(self.texts("call_congestion")))


class Comparisons(FigureTest):
    POLICIES = TWO_CLASSES + """
        sweep = { name = "t"; key = "classes.voice.reservation"; values = [1, 2, 3]; };"""

    def test_each_method_has_its_line(self):
        options = ["--method", "recursion,refined"]
        self.draw(self.POLICIES + 'figures = { name = "a"; subject = "video"; };', *options)
        self.assertLessEqual({"recursion (approximate)", "refined (approximate)"},
                             set(self.texts("a")))
        for method, column in ("recursion", "analytic"), ("refined", "analytic_2"):
            rows = self.rows("solve", "scenario.cfg", "--method", method)
            for point, drawn in enumerate(self.series("a")[0], 1):
                self.assertAlmostEqual(drawn[column],
                                       float(row_of(rows, "video", point=point)["analytic"]), 8)

    def test_changes_from_a_baseline(self):
        options = ["--baseline", "t=2", "--calls", 3000]
        self.draw(self.POLICIES + 'figures = { measure = "change"; subject = "video"; };',
                  *options, command="run")
        self.assertIn("video, compared with t = 2", self.texts("change-video"))
        rows = self.rows("run", "scenario.cfg", *options)
        for point, drawn in enumerate(self.series("change-video")[0], 1):
            row = row_of(rows, "video", point=point)
            for mark, column in zip(COLUMNS[1:], ("change", "change_low", "change_high")):
                self.assertAlmostEqual(drawn[mark], float(row[column]), 8)

    def test_a_group_is_followed_by_its_name(self):
        self.draw(TWO_CLASSES.replace('"video";', '"video"; group = "b";') + """
            sweep = { key = "classes.voice.group"; values = ["a", "b"]; };
            figures = { name = "b"; measure = "overall_call_congestion"; subject = "b"; };""")
        rows = self.rows("solve", "scenario.cfg")
        for point, drawn in enumerate(self.series("b")[0], 1):
            row = row_of(rows, "b", "overall_call_congestion", point)
            self.assertAlmostEqual(drawn["analytic"], float(row["analytic"]), 8)


class Files(FigureTest):
    def test_the_script_draws_the_same_figure_again(self):
        self.draw(TWO_CLASSES)
        image = self.out / "occupancy.svg"
        before = image.read_bytes()
        image.unlink()
        done = subprocess.run(["gnuplot", "occupancy.gp"], cwd=self.out, capture_output=True)
        self.assertEqual((done.returncode, done.stderr, image.read_bytes()), (0, b"", before))

    def test_formats_come_and_go(self):
        scenario = TWO_CLASSES + "figures = {};"
        self.draw(scenario, "--figures", "pdf,PNG")
        self.assertEqual((self.out / "call_congestion.pdf").read_bytes()[:4], b"%PDF")
        self.assertEqual((self.out / "call_congestion.png").read_bytes()[:4], b"\x89PNG")
        self.draw(scenario, "--figures", "none")
        self.assertEqual(sorted(os.listdir(self.out)),
                         ["report.html", "results.csv", "results.journal", "results.json"])
        for value in ("jpeg", "svg,", "none,pdf"):
            self.assertIn("svg,pdf,png", self.draw(scenario, "--figures", value, code=2).stderr)
        self.losslab("solve", "scenario.cfg", "--figures", "pdf", code=2)

    def test_the_users_files_are_never_lost(self):
        self.draw(SWEEP)
        own = {"mine.svg": "mine", "occupancy.svg": "in the way", "utilization.gp": "# edited",
               "call_congestion-voice.gp": "# edited too"}
        for name, text in own.items():
            (self.out / name).write_text(text)
        done = self.draw(TWO_CLASSES + 'figures = ({ measure = "occupancy"; }, '
                         '{ measure = "utilization"; });')
        own["occupancy.kept-1.svg"] = own.pop("occupancy.svg")
        own["utilization.kept-1.gp"] = own.pop("utilization.gp")
        self.assertEqual({name: (self.out / name).read_text() for name in own}, own)
        self.assertIn("utilization.kept-1.gp", done.stderr)
        self.assertEqual(self.stems("dat"), ["call_congestion-voice", "occupancy", "utilization"])

    def test_without_gnuplot(self):
        self.draw(TWO_CLASSES)
        done = self.draw(TWO_CLASSES, env={**os.environ, "PATH": str(self.folder)})
        self.assertRegex(done.stderr, r"\A.*install gnuplot.*\n\Z")
        self.assertEqual((self.stems(), self.stems("gp")), ([], ["call_congestion", "occupancy"]))
        self.assertIn("need gnuplot", (self.out / "report.html").read_text("utf-8"))

    def test_gnuplot_is_found_through_a_relative_entry_of_the_path(self):
        (self.folder / "tools").mkdir()
        for folder, path in ("tools", "tools"), (".", ":/nowhere"):
            (self.folder / folder / "gnuplot").symlink_to(shutil.which("gnuplot"))
            self.draw(TWO_CLASSES + "figures = {};", env={**os.environ, "PATH": path})
            self.assertEqual(self.stems(), ["call_congestion"])

    def test_an_image_that_was_cut_short_is_not_installed(self):
        name = self.write(TWO_CLASSES + "figures = {};")
        self.out = self.folder / "out"
        for signal in "", "trap '' XFSZ;":
            done = self.losslab("-c", signal + 'ulimit -f 50; exec "$@"', "sh", LOSSLAB, "solve",
                                name, "--out", "out", "--figures", "png", program="sh", code=1)
            self.assertIn("gnuplot", done.stderr)
            self.assertIn("voice", done.stdout)
            self.assertEqual((self.stems("png"), self.stems("gp")), ([], ["call_congestion"]))
        self.assertIn("did not write all of call_congestion.png", done.stderr)

    def test_a_gnuplot_that_fails(self):
        for script, message in [("echo no terminal >&2; exit 1", "no terminal"),
                                ("exit 0", "did not write")]:
            self.write(f"#!{shutil.which('sh')}\n{script}\n", "gnuplot")
            (self.folder / "gnuplot").chmod(0o755)
            done = self.draw(TWO_CLASSES, env={**os.environ, "PATH": str(self.folder)}, code=1)
            self.assertIn(message, done.stderr)
            self.assertIn("voice", done.stdout)
            self.assertEqual((self.stems(), self.stems("html")), ([], ["report"]))


if __name__ == "__main__":
    unittest.main()

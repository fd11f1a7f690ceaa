"""What a run says where a plain interval would mislead."""

import json
import subprocess

from support import LOSSLAB, REFERENCE, TWO_CLASSES, ProgramTest, erlang, row_of


def relative_half_width(row):
    return (float(row["ci_high"]) - float(row["simulated"])) / float(row["simulated"])


class ThinEvidence(ProgramTest):
    def test_no_losses_give_an_upper_bound(self):
        for engine in ("events", "markov"):
            rows = self.rows("run", self.write(erlang(5, 25)), "--calls", 1e4, "--engine", engine)
            for row in rows[:2]:
                self.assertEqual(float(row["ci_low"]), 0)
                self.assertLess(float(row["analytic"]), float(row["ci_high"]))
                self.assertLess(float(row["ci_high"]), 1e-3)
                self.assertIn("--calls", row["note"])

    def test_callers_who_pile_up_slowly_are_noted(self):
        """The rule lets 4 erlangs in, which no check before the run can see."""
        for load, piles_up in (3.5, False), (4.1, True):
            rows = self.rows("run", self.write(erlang(load, 10)), "--calls", 2e5,
                             "--set", "classes.calls.admit=n < 4",
                             "--set", "classes.calls.redial={ probability = 1; delay = 0.5; }")
            self.assertEqual("no steady state" in rows[0]["note"], piles_up, rows[0])

    def test_solving_without_a_steady_state_is_an_error(self):
        """The second system shows it only while its chain is solved."""
        for load, options in (11, []), (5, ["--exact", "--set", "classes.calls.admit=n < 4"]):
            done = self.losslab("solve", self.write(erlang(load, 10)), *options, "--set",
                                "classes.calls.redial={ probability = 1; delay = 0.5; }", code=2)
            self.assertIn("no steady state", done.stderr)

    def test_check_finds_a_point_without_a_steady_state(self):
        file = self.write(erlang(11, 10))
        options = "--set", "classes.calls.redial={ probability = 0; delay = 0.5; }"
        self.losslab("check", file, *options)
        done = self.losslab("check", file, *options, "--set", 'sweep=({ name = "p"; '
                            'key = "classes.calls.redial.probability"; values = [0, 1]; })', code=2)
        self.assertRegex(done.stderr, "no steady state.*point 2")

    def assert_noted_bound(self, row, words):
        self.assertLessEqual(float(row["ci_low"]), float(row["exact"]), row)
        self.assertLessEqual(float(row["exact"]), float(row["ci_high"]), row)
        self.assertIn(words, row["note"])

    def elastic_rows(self, load, limit, engine):
        return self.rows("run", self.write(erlang(load, 10)), "--set", f"link.limit={limit}",
                         "--set", "classes.calls.kind=elastic", "--calls", 1000, "--exact",
                         "--engine", engine)

    def test_a_mean_that_never_left_its_ceiling_gets_a_bound(self):
        for engine in ("events", "markov"):
            rows = self.elastic_rows(1.5, 14, engine)
            self.assert_noted_bound(row_of(rows, "calls", "mean_bandwidth"), "full bandwidth")
            if engine == "markov":
                self.assert_noted_bound(row_of(rows, "calls", "mean_service_time"), "bandwidth")
            rows = self.elastic_rows(20, 28, engine)
            self.assert_noted_bound(row_of(rows, "link", "utilization"), "free unit")

    def test_equal_paths_in_light_traffic_do_not_give_certainty(self):
        rows = self.rows("run", self.write(erlang(1e-5, 4)), "--calls", 50, "--exact",
                         "--engine", "markov")
        self.assert_noted_bound(row_of(rows, "calls", "mean_calls"), "")

    def test_a_slow_queue_is_judged_by_its_relaxation(self):
        row = self.elastic_rows(9.9, 400, "events")[0]
        self.assert_noted_bound(row, "too short")

    def test_a_class_that_was_hardly_seen_widens_the_others(self):
        rows = self.rows("run", self.write(erlang(3, 10)), "--calls", 3000, "--exact",
                         "--set", "classes.wide={ bandwidth = 8; load = 0.005; holding = 40; }")
        self.assert_noted_bound(row_of(rows, "calls"), "another class")

    def test_a_mean_of_few_calls_is_flagged(self):
        rows = self.rows("run", self.write(TWO_CLASSES), "--calls", 2000,
                         "--set", "classes.video.load=0.01")
        self.assertIn("few such calls", row_of(rows, "video", "mean_calls")["note"])
        self.assertEqual(row_of(rows, "voice", "mean_calls")["note"], "")

    def test_short_runs_are_unbiased_and_flagged(self):
        arguments = ("run", self.write(erlang(100, 100)), "--calls", 200, "--replications", 4000)
        row = row_of(self.rows(*arguments), "calls")
        self.assertAlmostEqual(float(row["simulated"]), 0.0757, delta=0.004)
        self.assertIn("too short", row["note"])
        self.assertIn("too short", self.losslab(*arguments[:4]).stderr)

    def test_long_tails_make_a_run_short_even_in_an_insensitive_system(self):
        for key, sources, calls, is_flagged in (("idle_distribution", 20, 2000, True),
                                                ("distribution", 20, 5000, True),
                                                ("idle_distribution", 20, 400000, False),
                                                ("idle_distribution", 50000, 2000, True),
                                                ("idle_distribution", 50000, 30000, False)):
            tail = f'{key} = {{ kind = "gamma"; cv = 30; }}; sources = {sources}; idle_load'
            name = self.write(erlang(4, 5).replace("load", tail))
            row = self.rows("run", name, "--calls", calls)[0]
            self.assertEqual("too short" in row["note"], is_flagged, (key, sources, calls))

    def test_a_sound_run_is_silent(self):
        self.assertEqual(self.losslab("run", self.write(TWO_CLASSES), "--calls", 2e4).stderr, "")

    def test_a_short_warmup_is_flagged(self):
        done = self.losslab("run", self.write(TWO_CLASSES), "--calls", 2e4,
                            "--set", "simulation.warmup=0")
        self.assertIn("warm-up is too short", done.stderr)

    def test_a_system_with_fixed_times_alone_is_flagged(self):
        name = self.write(erlang(3, 3).replace(
            "load", 'distribution = "deterministic"; sources = 6; idle_load'))
        for kind, is_flagged in (("deterministic", True), ("exponential", False)):
            row = self.rows("run", name, "--calls", 2000,
                            "--set", f"classes.calls.idle_distribution={kind}")[0]
            self.assertEqual("every time is fixed" in row["note"], is_flagged)

    def test_a_rule_that_refuses_a_fixed_share_is_not_taken_for_few_losses(self):
        rows = self.rows("run", self.write(erlang(5, 100)), "--set", 'classes.calls.admit="0.9"',
                         "--calls", 2000)
        row = row_of(rows, "calls", "time_congestion")
        self.assertAlmostEqual(float(row["simulated"]), 0.1)
        self.assertNotIn("few", row["note"])

    def test_many_clumped_losses_are_printed_with_a_half_width(self):
        """Their interval is a little lopsided, but `< 0.20` would hide how narrow it is."""
        table = self.losslab("run", self.write(erlang(7, 10)), "--calls", 5000,
                             "--set", "classes.calls.peakedness=2").stdout
        self.assertRegex(table, r"Call congestion.*\n.*\n +calls +0\.\d+ +\+- 0\.0")

    def test_callers_who_always_redial_never_give_up(self):
        rows = self.rows("run", self.write(erlang(5, 8)), "--calls", 2000,
                         "--set", "classes.calls.redial={ probability = 1; delay = 1; }")
        row = row_of(rows, "calls", "given_up")
        self.assertEqual({row[key] for key in ("simulated", "ci_low", "ci_high")}, {"0"})

    def test_two_stable_states_are_said_on_the_simulated_rows(self):
        """Each link's calls overflow to five pairs of other links."""
        def link(number):
            return f'"L{number % 11}"'

        links = ", ".join(f"{{ name = {link(n)}; capacity = 120; }}" for n in range(11))
        for reservation, is_flagged in ((0, True), (5, False)):
            classes = ", ".join(
                f"{{ bandwidth = 1; load = 100; route = [{link(n)}]; alternatives = (" + ", ".join(
                    f"{{ route = [{link(n + a)}, {link(n - a)}]; reservation = {reservation}; }}"
                    for a in range(1, 6)) + "); }" for n in range(11))
            name = self.write(f"links = ({links}); classes = ({classes});")
            done = self.losslab("run", name, "--calls", 1e4, "--replications", 2, "--format", "csv")
            self.assertEqual("may have seen only one" in done.stdout, is_flagged)
            self.assertEqual("two stable states" in done.stderr, is_flagged)

    def test_one_replication_has_no_interval(self):
        row = self.rows("run", self.write(TWO_CLASSES), "--calls", 2e4, "--replications", 1)[0]
        self.assertEqual(row["ci_low"] + row["ci_high"], "")
        self.assertIn("--replications", row["note"])

    def test_idle_and_oversized_classes_are_legal(self):
        for engine in ("events", "markov"):
            rows = self.rows("run", self.write(TWO_CLASSES), "--calls", 2000, "--engine", engine,
                             "--set", "classes.voice.load=0", "--set", "classes.video.bandwidth=31")
            self.assertEqual(row_of(rows, "voice")["simulated"], "")
            self.assertIn("no traffic", row_of(rows, "voice")["note"])
            wide = row_of(rows, "video")
            self.assertEqual({wide[key] for key in ("simulated", "ci_low", "analytic")}, {"1"})


class Precision(ProgramTest):
    def test_both_engines_reach_it(self):
        for engine in ("events", "markov"):
            rows = self.rows("run", REFERENCE / "link-engset-multirate.cfg", "--calls", 100,
                             "--precision", 0.02, "--engine", engine)
            for row in rows:
                if row["measure"].endswith("congestion"):
                    self.assertLessEqual(relative_half_width(row), 0.02)
                    self.assertNotIn("precision", row["note"])

    def test_rows_that_fall_short_are_named(self):
        arguments = ("run", self.write(TWO_CLASSES), "--calls", 1000, "--precision", 0.02,
                     "--budget", 5e5)
        rows = self.rows(*arguments)
        self.assertIn("--budget", row_of(rows, "voice")["note"])
        self.assertNotIn("--budget", row_of(rows, "video")["note"])
        self.assertIn("voice, call_congestion fell short", self.losslab(*arguments).stderr)

    def test_a_tight_budget_is_not_spent_on_a_fresh_start(self):
        done = self.losslab("run", self.write(erlang(7, 10)), "--calls", 1000, "--format", "json",
                            "--precision", 0.001, "--budget", 3.2e5)
        as_run = json.loads(done.stdout)["points"][0]["simulation"]
        self.assertEqual(as_run["replications"] * as_run["calls"], 3.2e5)

    def test_a_class_that_is_never_blocked_ends_the_run(self):
        row = self.rows("run", self.write(erlang(5, 100)), "--calls", 1e4, "--precision", 0.01)[0]
        self.assertIn("--budget", row["note"])
        few_sources = erlang(5, 100).replace("load", "sources = 9; idle_load")
        row = self.rows("run", self.write(few_sources), "--calls", 1e4, "--precision", 0.5)[0]
        self.assertIn("cannot fill", row["note"])
        self.assertNotIn("--budget", row["note"])


class LongRuns(ProgramTest):
    def first_notice(self, *arguments):
        with subprocess.Popen([LOSSLAB, "run", *arguments, "--threads", "1"], cwd=self.folder,
                              stderr=subprocess.PIPE, encoding="utf-8") as process:
            line = process.stderr.readline()
            process.kill()
        return line

    def test_the_vector_engine_is_suggested(self):
        self.assertIn("--engine markov", self.first_notice(self.write(TWO_CLASSES), "--calls=1e9"))

    def test_a_long_warmup_is_announced(self):
        notice = self.first_notice(self.write(TWO_CLASSES), "--set", "classes.video.holding=1e7")
        self.assertIn("the warm-up takes", notice)

    def test_sources_that_are_kept_out_count_in_the_warmup(self):
        eager = "{ bandwidth = 1; sources = 20; load_per_source = 1e9; reservation = 15; }"
        notice = self.first_notice(self.write(TWO_CLASSES), "--set", f"classes.voice={eager}")
        self.assertIn("the warm-up takes", notice)

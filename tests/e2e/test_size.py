"""`losslab size`. tests/unit/test_size.c holds its searches against brute force."""

import json
import os
import subprocess
import unittest

from support import (LOSSLAB, REFERENCE, ROOT, SWEEP, TWO_CLASSES, ProgramTest, erlang, long_test,
                     row_of)

OSCILLATING = """
link = { capacity = 10; };
classes = ( { name = "voice"; bandwidth = 1; load = 1; target = 0.01; },
            { name = "video"; bandwidth = 8; load = 4; target = 0.6; } );
"""
MIXED = """
links = ( { name = "up"; capacity = 20; limit = 25; } );
classes = ( { name = "voice"; bandwidth = 1; load = 4; },
            { name = "data"; kind = "elastic"; bandwidth = 3; sources = 9; idle_load = 2; } );
"""
CAUTIOUS = """
link = { capacity = 11; };
classes = ( { bandwidth = 3; load = 1.2; holding = 5; peakedness = 2;
              thresholds = ( { above = 3; bandwidth = 2; holding = 7.5; } ); } );
"""
MANY_CALLS = """
link = { capacity = 5000; };
classes = ( { bandwidth = 1; load = 1500; reservation = 9; }, { bandwidth = 10; load = 130; },
            { bandwidth = 4; load = 350; holding = 3; reservation = 6; } );
"""
FIELD = ROOT / "tests" / "data" / "field"
WIDER = ROOT / "tests" / "data" / "wider"
slow = unittest.skipUnless(os.environ.get("EVERY_CASE"), "takes a minute; set EVERY_CASE=1")
THRESHOLDS = REFERENCE / "link-threshold-N12-p1.cfg"


class SizeTest(ProgramTest):
    def answer(self, *arguments):
        return {row["key"]: float(row["value"]) for row in self.rows("size", *arguments)}

    def point(self, *arguments):
        return json.loads(self.losslab("size", *arguments, "--format", "json").stdout)["points"][0]

    def blocking(self, file, answer, column="analytic"):
        settings = [f"--set={key}={value}" for key, value in answer.items() if key != "load_factor"]
        rows = self.rows("solve", file, "--exact", *settings)
        return [float(row[column]) for row in rows if row["measure"] == "call_congestion"]


class Size(SizeTest):
    def test_a_larger_link_can_fail_again(self):
        done = self.losslab("size", "-", "--format", "csv", input=OSCILLATING)
        self.assertEqual(done.stdout, "point,key,value\n1,link.capacity,28\n")
        self.assertIn("fail again at 32", done.stderr)
        table = self.losslab("size", "-", input=OSCILLATING).stdout
        self.assertIn("fail again at 32", table)
        self.assertLessEqual(max(map(len, table.splitlines())), 100)
        point = self.point(self.write(OSCILLATING))
        self.assertEqual((point["fails_again_at"][0], point["fails_last_at"]), (32, 65))

    def test_a_class_keeps_its_own_target(self):
        self.assertEqual(self.answer(self.write(OSCILLATING), "--target", 1e-6),
                         {"link.capacity": 28})
        self.assertIn("--target is not used",
                      self.losslab("size", "scenario.cfg", "--target", 1e-6).stdout)

    def test_erlang_tables(self):
        file = self.write(erlang(1, 30))
        self.assertAlmostEqual(self.answer(file, "--target", 0.01, "--for", "load")["load_factor"],
                               20.337, delta=5e-4)
        self.assertEqual(self.answer(file, "--target", 0.01, "--set", "classes.calls.load=100"),
                         {"link.capacity": 117})

    def test_a_target_that_is_met_exactly(self):
        file = self.write(erlang(1, 2))
        self.assertEqual(self.answer(file, "--target", 0.2), {"link.capacity": 2})
        self.assertEqual(self.answer(file, "--target", 0.2, "--for", "load")["load_factor"], 1)

    def test_every_point_of_a_sweep(self):
        rows = self.rows("size", self.write(SWEEP), "--target", 0.02)
        self.assertEqual([row["point"] for row in rows], list("123456"))
        alone = self.answer("scenario.cfg", "--target", 0.02, "--set", "load=14", "--set", "C=30")
        self.assertEqual(float(rows[2]["value"]), alone["link.capacity"])

    def test_without_a_formula_the_chain_decides_and_the_ratio_stays(self):
        point = self.point(self.write(MIXED), "--target", 0.01)
        self.assertEqual(point["method"], "exact")
        capacity, limit = point["answer"].values()
        self.assertLessEqual(abs(limit - 1.25 * capacity), 0.5)
        self.assertLessEqual(max(self.blocking("scenario.cfg", point["answer"], "exact")), 0.01)

    def test_the_scaled_loads_sit_on_the_target(self):
        answer = self.answer(self.write(MIXED), "--target", 0.01, "--for", "load")
        self.assertEqual(list(answer),
                         ["load_factor", "classes.voice.load", "classes.data.idle_load"])
        self.assertTrue(0.00999 < max(self.blocking("scenario.cfg", answer, "exact")) <= 0.01)

    def test_scaled_thresholds_are_part_of_the_answer(self):
        point = self.point(THRESHOLDS, "--target", 0.001, "--scale-thresholds")
        self.assertTrue(any(key.endswith(".above") for key in point["answer"]))
        for column, key in (("analytic", "call_congestion"), ("exact", "truth")):
            self.assertEqual(self.blocking(THRESHOLDS, point["answer"], column),
                             [entry[key] for entry in point["classes"]])

    def test_equalising(self):
        self.assertEqual(self.answer(self.write(TWO_CLASSES), "--for", "reservation"),
                         {"classes.voice.reservation": 3, "classes.video.reservation": 0})

    def test_reservations_that_miss_are_mended(self):
        arguments = (self.write(OSCILLATING), "--for", "reservation")
        point = self.point(*arguments)
        self.assertEqual(point["formula_answer"], self.answer(*arguments, "--no-confirm"))
        self.assertGreater(self.blocking("scenario.cfg", point["formula_answer"], "exact")[0], 0.01)
        self.assertIn("not confirmed", self.losslab("size", *arguments, "--no-confirm").stdout)
        self.assertEqual(point["answer"], self.answer(*arguments, "--exact"))
        voice, video = self.blocking("scenario.cfg", point["answer"], "exact")
        self.assertTrue(voice <= 0.01 and video <= 0.6)

    def test_simulation_confirms_where_there_is_no_chain(self):
        arguments = (self.write(TWO_CLASSES), "--set", "classes.voice.reservation=2", "--set",
                     "classes.video.distribution=deterministic", "--calls", 20000)
        point = self.point(*arguments, "--target", 0.05, "--threads", 1)
        self.assertEqual(point, self.point(*arguments, "--target", 0.05, "--threads", 3))
        self.assertEqual(point["truth_source"], "simulation")
        capacity = point["answer"]["link.capacity"]
        rows = self.rows("run", *arguments, "--engine=auto", f"--set=link.capacity={capacity}")
        self.assertEqual(point["classes"][1]["truth"], float(row_of(rows, "video")["simulated"]))

    def test_what_cannot_be_answered(self):
        few = ("link = { capacity = 9; };"
               "classes = ({ bandwidth = 1; sources = 3; load_per_source = 1; });")
        network = (REFERENCE / "net-mixed.cfg").read_text()
        for text, options, words in [
                (TWO_CLASSES, (), "no target"),
                (TWO_CLASSES, ("--target", "1%"), "fraction"),
                (TWO_CLASSES, ("--target", 0), "fraction"),
                (TWO_CLASSES, ("--for=reservation", "--set=classes.1.target=0.1"), "video has no"),
                (TWO_CLASSES, ("--for=load", "--target=0.1", "--set=link.capacity=3"), "not fit"),
                (TWO_CLASSES, ("--for=reservation", "--set=link.capacity=3"), "not fit"),
                (few, ("--for=load", "--target=0.1"), "however large"),
                (erlang(1e9, 1), ("--target", 0.01), "no capacity up to"),
                (TWO_CLASSES, ("--target=0.01", "--exact", "--set=classes.voice.load=1e5"),
                 "; leave out --exact"),
                (MIXED, ("--target", 0.01, "--method", "recursion"), "no recursion"),
                (TWO_CLASSES, ("--target", "1e-31"), "limit of 1e-30"),
                (TWO_CLASSES, ("--target=0.1", "--exact", "--simulate"), "keep one"),
                (TWO_CLASSES, ("--target=0.1", "--for=sources"), "no class has sources"),
                (TWO_CLASSES, ("--target=0.1", "--class=voice"), "belongs to --for sources"),
                (TWO_CLASSES, ("--for=offered",), "no class has a carried_load"),
                (TWO_CLASSES, ("--target=0.1", "--set=classes.1.carried_load=3"), "--for offered"),
                (TWO_CLASSES, ("--for=offered", "--set=classes.1.carried_load=30"), "fill 30"),
                (TWO_CLASSES, ("--for=offered", "--set=classes.2.carried_load=7.2"), "no load was"),
                (TWO_CLASSES, ("--target=0.01", "--set=classes.1.max_calls=12"), "at least 20,"),
                (TWO_CLASSES, ("--target=0.01", "--set=classes.2.admit=0.5"), "admit rule"),
                (network, ("--for=reservation",), "network"),
                (network, ("--target=0.1", "--link=C"), "no link 'C'"),
                (network, ("--target=0.001", "--link=A"), "enlarge the other links"),
                (TWO_CLASSES, ("--target=0.1", "--set=link.count=2", "--link=link1"), "one cap")]:
            with self.subTest(words):
                done = self.losslab("size", "-", *options, input=text, code=2)
                self.assertIn(words, done.stderr)
                self.assertEqual(done.stdout, "")

    def test_another_questions_files_are_kept(self):
        arguments = ("size", self.write(TWO_CLASSES), "--out", "out", "--format", "csv")
        first = self.losslab(*arguments, "--target", 0.01).stdout
        self.losslab(*arguments, "--target", 0.01)
        self.losslab(*arguments, "--target", 0.02, code=2)
        self.assertEqual((self.folder / "out" / "size.csv").read_text(), first)
        second = self.losslab(*arguments, "--target", 0.02, "--overwrite").stdout
        self.assertEqual((self.folder / "out" / "size.csv").read_text(), second)


def one_class(units, keys):
    return f'link = {{ capacity = {units}; }}; classes = ({{ name = "a"; bandwidth = 1; {keys} }});'


def engset(sources, load_per_source, lines):
    blocking = 1.0
    for line in range(1, lines + 1):
        offered = (sources - line) * load_per_source * blocking
        blocking = offered / (line + offered)
    return blocking


class PlannersQuestions(SizeTest):
    def test_the_meanings_of_engsets_load(self):
        for traffic, blocking in (("offered_load = 2", 0.016566),
                                  ("idle_load = 2", engset(10, 0.2, 5)),
                                  ("carried_load = 1.9673", 0.016350)):
            file = self.write(one_class(5, f"sources = 10; {traffic};"))
            found = (self.point(file, "--for", "offered")["classes"][0]["call_congestion"]
                     if "carried" in traffic else self.blocking(file, {})[0])
            self.assertAlmostEqual(found, blocking, delta=1e-6)

    def test_the_most_sources(self):
        file = self.write(one_class(45, "sources = 20; offered_load = 7;"))
        most = max(n for n in range(46, 200) if engset(n, 7 / 13, 45) <= 0.01)
        self.assertEqual(self.answer(file, "--target", 0.01, "--for", "sources"),
                         {"classes.a.sources": most, "classes.a.offered_load": most * 35 / 100})

    def test_one_class_of_sources_or_all_in_proportion(self):
        arguments = (self.write(MIXED.replace("load = 4", "sources = 18; idle_load = 4")),
                     "--target", 0.05, "--for", "sources")
        both, alone = self.answer(*arguments), self.answer(*arguments, "--class", "data")
        self.assertAlmostEqual(both["classes.voice.sources"], 2 * both["classes.data.sources"],
                               delta=1)
        self.assertEqual(list(alone), ["classes.data.sources", "classes.data.idle_load"])
        self.assertLessEqual(max(self.blocking("scenario.cfg", alone, "exact")), 0.05)
        more = alone["classes.data.sources"] + 1
        self.assertGreater(max(self.blocking("scenario.cfg", dict(zip(alone, (more, more * 2 / 9))),
                                             "exact")), 0.05)

    def test_ten_lines_that_carry_eight_erlangs(self):
        answer = self.answer(self.write(one_class(10, "carried_load = 8;")), "--for", "offered")
        self.assertAlmostEqual(answer["classes.a.load"], 10.47365, delta=5e-6)

    def test_offered_loads_give_the_carried_ones(self):
        for changes in ((), ("classes.1.reservation=3", "classes.1.holding=20"),
                        ("classes.2.sources=5",), ("classes.1.peakedness=2",),
                        ("link.limit=40", "classes.*.kind=elastic"),
                        ("classes.1.redial={probability=0.6; delay=0.5;}",)):
            with self.subTest(changes):
                options = [f"--set={change}" for change in changes]
                answer = self.answer(self.write(TWO_CLASSES.replace(" load", " carried_load")),
                                     "--for", "offered", *options)
                rows = self.rows("solve", "scenario.cfg", "--exact", *options,
                                 *(f"--set={key}={value}" for key, value in answer.items()))
                for name, carried in (("voice", 12), ("video", 3)):
                    self.assertAlmostEqual(float(row_of(rows, name, "mean_calls")["exact"]),
                                           carried, delta=1e-6)

    def test_a_crowd_of_redials_is_announced(self):
        file = self.write(one_class(2, "carried_load = 1.7;"
                                       "redial = { probability = 0.3; delay = 1; };"))
        self.assertIn("so many redials", self.losslab("size", file, "--for=offered").stderr)
        self.assertEqual(self.losslab("size", file, "--for=offered",
                                      "--set=link.capacity=4").stderr, "")

    def test_offered_load_by_simulation(self):
        point = self.point(self.write(one_class(10, "carried_load = 8;")), "--for", "offered",
                           "--simulate", "--calls", 100000)
        self.assertAlmostEqual(point["answer"]["classes.a.load"], 10.47365, delta=0.1)
        self.assertIn("noise", " ".join(point["notes"]))

    def test_slow_redials_need_an_eleventh_line(self):
        file = self.write(one_class(1, "load = 5.5;"))
        self.assertEqual(self.answer(file, "--target", 0.03), {"link.capacity": 10})
        self.assertEqual(self.answer(file, "--target", 0.03,
                                     "--set=classes.a.redial={probability=0.5; delay=100;}"),
                         {"link.capacity": 11})


class Checks(SizeTest):
    def test_the_search_goes_on_when_the_check_misses(self):
        arguments = (FIELD / "size-missed.cfg", "--target", 0.2)
        point = self.point(*arguments)
        self.assertEqual((point["answer"], point["formula_answer"]),
                         ({"link.capacity": 75}, {"link.capacity": 74}))
        self.assertEqual([entry["verdict"] for entry in point["classes"]], ["met", "met"])
        table = self.losslab("size", *arguments).stdout
        self.assertIn("link.capacity = 75 (the formula gives 74)", table)
        self.assertNotIn("missed", table.lower())
        done = self.losslab("size", *arguments, "--format", "csv")
        self.assertEqual(done.stdout, "point,key,value\n1,link.capacity,75\n")
        self.assertIn("formula gives link.capacity = 74", done.stderr)

    def test_a_formula_that_asks_for_too_much_is_shown_up(self):
        arguments = (self.write(CAUTIOUS), "--target", 0.02)
        least = self.answer(*arguments, "--exact")["link.capacity"]
        self.assertGreater(self.answer(*arguments)["link.capacity"], least)
        self.assertIn(f"a capacity of {least:g} is enough",
                      self.losslab("size", *arguments, "--format", "csv").stderr)
        self.assertIn("a larger load may do", self.losslab(
            "size", *arguments, "--for", "load", "--set=link.capacity=30").stdout)
        self.assertNotIn("enough", self.losslab("size", *arguments[:2], 0.5).stdout)

    def test_a_refusal_by_an_approximation_says_so(self):
        text = ("link = { capacity = 8; };"
                "classes = ({ bandwidth = 2; load = 2; reservation = 1; },"
                "{ bandwidth = 1; sources = 5; idle_load = 1; holding = 3; });")
        done = self.losslab("size", "-", "--for=sources", "--target=0.01", input=text, code=2)
        self.assertRegex(done.stderr, "by an approximate formula; .* --simulate")

    def test_nothing_is_called_met_beside_an_undecided_class(self):
        table = self.losslab("size", FIELD / "size-missed.cfg", "--target", 0.2, "--calls", 300,
                             "--set=classes.2.distribution=deterministic").stdout
        self.assertIn("undecided", table)
        self.assertNotIn("also met", table)

    def test_batches_with_fixed_times_are_not_sized_as_exponential_ones(self):
        arguments = (WIDER / "traffic-batch-partial-pf.cfg", "--target", 0.12, "--calls", 20000)
        self.assertEqual(self.answer(*arguments), {"link.capacity": 10})
        self.assertEqual(self.answer(*arguments, "--set=classes.1.distribution=deterministic"),
                         {"link.capacity": 11})

    def test_a_tiny_target_on_5000_units_is_confirmed(self):
        point = self.point(self.write("""link = { capacity = 5000; }; classes = (
            { bandwidth = 50; load = 9; reservation = 150; },
            { bandwidth = 50; load = 5; holding = 2; },
            { bandwidth = 100; load = 4; }, { bandwidth = 100; load = 3; reservation = 100; },
            { bandwidth = 150; load = 2; }, { bandwidth = 200; load = 1; } );"""),
                           "--target", 1e-8, "--calls", 200000)
        self.assertEqual(point["answer"], {"link.capacity": 5100})
        self.assertEqual(point["simulation"]["engine"], "splitting")
        self.assertEqual({entry["verdict"] for entry in point["classes"]}, {"met"})

    @slow
    def test_so_it_is_where_one_unit_changes_little(self):
        point = self.point(self.write(MANY_CALLS), "--target", 1e-8)
        self.assertAlmostEqual(point["answer"]["link.capacity"], 4995, delta=2)
        self.assertEqual({entry["verdict"] for entry in point["classes"]}, {"met"})

    def test_a_slow_sizing_starts_with_an_estimate(self):
        compressed = (FIELD / "size-slow.cfg", "--target=0.01")
        rare = (self.folder / self.write(MANY_CALLS), "--target=1e-8")
        for words, work in ((compressed, "5 simulations"), (rare, "1 simulation of 112,000,000"),
                            ((*compressed, "--exact"), "5 solutions of the exact chain")):
            with subprocess.Popen([LOSSLAB, "size", *words, "--threads=1"], stderr=subprocess.PIPE,
                                  text=True) as sizing:
                first = sizing.stderr.readline()
                sizing.kill()
            self.assertRegex(first, f"this will take roughly .* about {work}")

    @slow
    def test_simulations_find_the_chains_answer(self):
        arguments = (FIELD / "size-slow.cfg", "--target", 0.01, "--set=load_factor=0.42")
        self.assertEqual(self.answer(*arguments), self.answer(*arguments, "--exact"))


class Sweeps(SizeTest):
    def test_a_table_columns_and_a_figure(self):
        table = self.losslab("size", self.write(SWEEP), "--target", 0.02, "--out", "out").stdout
        rows = self.rows("size", "scenario.cfg", "--target", 0.02)
        self.assertEqual(list(rows[0]), ["point", "key", "value", "load", "C"])
        lines = [line.split()[:4] for line in table.splitlines()]
        self.assertIn(["point", "load", "C", "link.capacity"], lines)
        drawn = (self.folder / "out" / "size-capacity.dat").read_text().split()
        for row in rows:
            self.assertIn([row["point"], row["load"], row["C"], row["value"]], lines)
            self.assertIn(row["value"], drawn)
        self.assertIn("link.capacity", (self.folder / "out" / "size.html").read_text())
        self.assertEqual(self.losslab("size", "scenario.cfg", "--target", 0.02, "--all")
                         .stdout.count("video"), len(rows))

    def test_an_axis_cannot_hide_the_answer(self):
        file = self.write(SWEEP.replace('name = "load"', 'name = "value"'))
        row = self.rows("size", file, "--target", 0.02)[0]
        self.assertEqual(row["sweep.value"], "10")
        self.assertGreater(int(row["value"]), 30)


class EveryFeature(SizeTest):
    """Each answer is held against `solve --exact` at every smaller capacity."""

    def worst_blocking(self, file, key, values, subjects=None):
        sweep = f'sweep = ({{ key = "{key}"; values = {list(values)}; }});'
        rows = self.rows("solve", self.write(file.read_text() + sweep, "swept.cfg"), "--exact")
        worst = [0] * len(values)
        for row in rows:
            counts = not subjects or row["subject"] in subjects
            if counts and row["measure"] == "call_congestion":
                at = int(row["point"]) - 1
                worst[at] = max(worst[at], float(row["exact"]))
        return worst

    def check_least(self, file, target, *options, subjects=None):
        key, capacity = next(iter(self.answer(file, "--target", target, *options).items()))
        *smaller, last = self.worst_blocking(file, key, range(1, int(capacity) + 1), subjects)
        self.assertLessEqual(last, target)
        self.assertGreater(min(smaller), target)
        return key

    @long_test
    def test_the_least_capacity(self):
        for name, target in (("limit-multirate-pf", 0.25), ("limit-network-pf", 0.3),
                             ("policy-fractional", 0.5), ("traffic-batch-complete", 0.05),
                             ("traffic-batch-network-pf", 0.1), ("traffic-bpp-pf", 0.3),
                             ("traffic-pascal-reservation", 0.05), ("traffic-redial-fast", 0.05),
                             ("traffic-redial-multirate", 0.05), ("route-group-random", 0.3),
                             ("route-overflow", 0.05), ("route-triangle-r1", 0.2),
                             ("spectrum-first-fit", 0.3)):
            with self.subTest(name):
                self.check_least(WIDER / f"{name}.cfg", target)

    def test_one_link_of_a_network_or_all_alike(self):
        file = REFERENCE / "net-mixed.cfg"
        self.assertEqual(self.check_least(file, 0.01), "links.*.capacity")
        self.assertEqual(self.check_least(file, 0.15, "--link", "B", subjects=("open", "local")),
                         "links.B.capacity")

    @long_test
    def test_the_largest_load(self):
        for name in ("limit-compression", "policy-probabilistic", "policy-network",
                     "traffic-batch-compression", "traffic-redial-multirate", "route-overflow",
                     "spectrum-first-fit"):
            with self.subTest(name):
                file = WIDER / f"{name}.cfg"
                factor = self.answer(file, "--target", 0.4, "--for", "load")["load_factor"]
                at, above = self.worst_blocking(file, "load_factor", [factor, factor * 1.00002])
                self.assertTrue(at <= 0.4 < above, (at, above))

    def test_batches_without_traffic_are_not_sized_as_single_calls(self):
        file = self.write('link = { capacity = 10; }; classes = ('
                          '{ name = "a"; bandwidth = 1; load = 3; reservation = 1; },'
                          '{ name = "b"; bandwidth = 2; load = 0;'
                          '  batch = { kind = "fixed"; mean = 3; }; } );')
        for options in [], ["--set=classes.a.admit=n < 9", "--set=classes.a.distribution=uniform"]:
            done = self.losslab("size", file, "--target", 0.05, *options, code=2)
            self.assertIn("batches but no traffic", done.stderr)

    def test_a_link_that_redials_would_swamp_just_misses(self):
        file = self.write(one_class(1, "load = 5; redial = { probability = 1; delay = 2; };"))
        self.assertEqual(self.answer(file, "--target", 0.9), {"link.capacity": 6})
        done = self.losslab("size", file, "--target", 0.9, "--set=classes.a.max_calls=4", code=2)
        self.assertRegex(done.stderr, "steady state|pile up")

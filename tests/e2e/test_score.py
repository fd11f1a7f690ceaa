"""`losslab score`: the truth, the ranking, and users' files and commands."""

import json
import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path

from support import LOSSLAB, REFERENCE, ROOT, SWEEP, TWO_CLASSES, ProgramTest, erlang

EXAMPLE = ROOT / "examples" / "approximation"
RETRIES = EXAMPLE / "retries.cfg"
SCRIPT = shlex.join([sys.executable, "-S", str(EXAMPLE / "last_bandwidth.py")])
COLUMNS = "point,subject,measure,method,value,truth,truth_source,relative_error"
WIDER = ROOT / "tests" / "data" / "wider"
HEADER = "point,subject,measure,value\n"


def values_of(rows, method):
    return [float(row["value"]) for row in rows if row["method"] == method]


def wait_until(condition):
    for _ in range(3000):
        if condition():
            return True
        time.sleep(0.01)
    return False


def is_gone(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()[0] == "Z"
    except OSError:
        return True


class Truth(ProgramTest):
    def test_rows_match_the_reference_values(self):
        name = "link-threshold-N12-p1"
        rows = self.rows("score", REFERENCE / f"{name}.cfg")
        self.assertEqual(",".join(rows[0]), COLUMNS)
        self.assertEqual({row["method"] for row in rows}, {"recursion", "refined"})
        ours = {(row["subject"], row["measure"]): row for row in rows
                if row["method"] == "recursion"}
        lines = (REFERENCE / "expected.csv").read_text().splitlines()
        expected = [line.split(",") for line in lines if line.startswith(name + ",")]
        self.assertTrue(expected)
        for _, subject, measure, analytic, exact, *_ in expected:
            row = ours[subject, measure]
            self.assertEqual(row["truth_source"], "exact")
            self.assertAlmostEqual(float(row["value"]) / float(analytic), 1, delta=2e-6)
            self.assertAlmostEqual(float(row["truth"]) / float(exact), 1, delta=2e-6)
            self.assertAlmostEqual(float(row["relative_error"]),
                                   abs(float(analytic) / float(exact) - 1), delta=4e-6)

    def test_simulation_stands_in_where_there_is_no_chain(self):
        text = RETRIES.read_text().replace(
            "sweep = (", 'sweep = ( { key = "classes.video.distribution"; '
            'values = ["exponential", "deterministic"]; },')
        arguments = ("score", self.write(text), "--set", "voice load=20", "--calls", 20000)
        sources = {(row["point"], row["truth_source"]) for row in self.rows(*arguments)}
        self.assertEqual(sources, {("1", "exact"), ("2", "simulation")})
        table = self.losslab(*arguments, "--all").stdout
        self.assertIn("+- ", table)
        self.assertIn("within noise", table)
        self.assertLessEqual(max(map(len, table.splitlines())), 100)
        one, three = (self.losslab(*arguments, "--format", "json", "--threads", threads).stdout
                      for threads in (1, 3))
        self.assertEqual(one, three)
        for row in json.loads(one)["rows"]:
            is_inside = row["point"] == 2 and row["ci_low"] <= row["value"] <= row["ci_high"]
            self.assertEqual(row["within_noise"], is_inside)
        self.assertIn("at point 2", self.losslab(*arguments, "--exact", code=2).stderr)

    def test_a_method_that_does_not_apply_is_refused(self):
        done = self.losslab("score", RETRIES, "--method", "product-form", code=2)
        self.assertIn("product-form does not apply", done.stderr)
        done = self.losslab("score", RETRIES, "--measure", "throughput", code=2)
        self.assertIn("has no throughput", done.stderr)

    def test_leaving_hard_rows_out_wins_no_rank(self):
        easy = self.rows("score", RETRIES)[0]
        self.write(f"{HEADER}1,voice,call_congestion,{easy['truth']}\n", "easy.csv")
        done = self.losslab("score", RETRIES, "--values", "easy.csv", "--format", "json")
        ranking = json.loads(done.stdout)["rankings"]["call_congestion"]
        self.assertEqual([(entry["method"], entry["rank"]) for entry in ranking],
                         [("refined", 1), ("recursion", 2), ("easy.csv", None)])
        self.assertEqual((ranking[2]["mrae"], ranking[2]["rows_left_out"]), (0, 5))
        self.assertIn("leaves out 5 of the 6 rows",
                      self.losslab("score", RETRIES, "--values", "easy.csv").stdout)

    def test_another_scenarios_files_are_kept(self):
        done = self.losslab("score", RETRIES, "--format", "csv", "--out", "out")
        saved = self.folder / "out" / "score.csv"
        self.assertEqual(saved.read_text(), done.stdout)
        self.losslab("score", RETRIES, "--out", "out")
        other = ("score", "-", "--out", "out")
        self.assertIn("--overwrite", self.losslab(*other, input=TWO_CLASSES, code=2).stderr)
        self.assertEqual(saved.read_text(), done.stdout)
        self.losslab(*other, "--overwrite", input=TWO_CLASSES)
        self.assertNotEqual(saved.read_text(), done.stdout)
        figures = {path.stem for path in saved.parent.glob("*.gp")}
        self.assertEqual(figures, {"score-call_congestion", "score-call_congestion-error"})


class Values(ProgramTest):
    def test_the_example_file_holds_what_the_example_prints(self):
        rows = self.rows("score", RETRIES, "--values", EXAMPLE / "values.csv", "--command", SCRIPT)
        self.assertEqual(len(values_of(rows, "command")), 6)
        for saved, printed in zip(values_of(rows, "values.csv"), values_of(rows, "command")):
            self.assertAlmostEqual(saved / printed, 1, delta=1e-5)

    def test_files_as_people_save_them(self):
        forms = [
            (HEADER + "1,voice,call_congestion,0.25\n").encode("utf-8-sig"),
            "Mine\r\n\r\nValue;Subject;Measure;Point\r\n0,25;Voice;Call congestion;1\r\n;;;\r\n"
            .encode("utf-16"),
            b"subject\tmeasure\tvalue\nvoice\tcall_congestion\t2.5e-1\nvideo\tcall_congestion\t\n",
            b"1,voice,call_congestion,0.25",
        ]
        for form in forms:
            with self.subTest(form):
                (self.folder / "mine.csv").write_bytes(form)
                rows = self.rows("score", self.write(TWO_CLASSES), "--values", "mine.csv")
                self.assertEqual(values_of(rows, "mine.csv"), [0.25])

    def test_all_errors_come_at_once_and_before_the_work(self):
        faults = [("1,vioce,call_congestion,0.1", "did you mean 'voice'"),
                  ("1,voice,blocking,0.1", "no measure 'blocking'"),
                  ("7,voice,call_congestion,0.1", "from 1 to 6"),
                  ("0,voice,call_congestion,0.1", "from 1 to 6"),
                  ("2,voice,call_congestion,3.5", "percentage"),
                  ("2,voice,call_congestion,0.1", "line 6 already"),
                  ("3,voice,call_congestion,4%", "not a number (2 rows are like this"),
                  ("5,voice,call_congestion,0,5", "5 cells"),
                  ("6,voice,mean_calls,-1", "at least 0")]
        rows = [row for row, _ in faults] + ["4,voice,call_congestion,nan"]
        self.write(HEADER + "\n".join(rows), "mine.csv")
        done = self.losslab("score", self.write(SWEEP), "--values", "mine.csv", "--simulate",
                            "--calls", "1e13", code=2)
        messages = done.stderr.splitlines()
        self.assertEqual(len(messages), len(faults))
        for line, (message, (_, words)) in enumerate(zip(messages, faults), 2):
            self.assertTrue(message.startswith(f"mine.csv:{line}: "), message)
            self.assertIn(words, message)

    def test_a_sweep_needs_the_point_column(self):
        for text in ("voice,call_congestion,0.1\n", "subject,measure,value\nvoice,mean_calls,1\n"):
            done = self.losslab("score", self.write(SWEEP), "--values", "-", input=text, code=2)
            self.assertRegex(done.stderr, "<stdin>:1: .*point")

    def test_small_percentages_are_noticed(self):
        self.write(HEADER + "1,calls,call_congestion,0.187\n", "mine.csv")
        done = self.losslab("score", self.write(erlang(10, 20)), "--values", "mine.csv")
        self.assertIn("not percentages", done.stderr)


class Commands(ProgramTest):
    def score(self, command, *more, code, scenario=TWO_CLASSES):
        return self.losslab("score", self.write(scenario), "--command", command, *more, code=code)

    def test_header_and_point_column_are_optional(self):
        for text in ("voice,call_congestion,0.25", "1,voice,call_congestion,0.25",
                     "subject,measure,value\nvoice,call_congestion,0.25",
                     HEADER + "1,voice,call_congestion,0.25"):
            rows = self.rows("score", self.write(TWO_CLASSES), "--command", f"echo '{text}'")
            self.assertEqual(values_of(rows, "command"), [0.25])

    def test_failures_name_their_cause(self):
        for command, code, words in [
                ("echo oops >&2; exit 3", 1, "(?s)oops.*exit status 3"),
                ("kill -s TERM $$", 1, "signal 15"),
                ("./no-such-program", 1, "could not find it"),
                ("true", 1, "printed nothing"),
                ("echo voice,call_congestion,0.1; echo done", 2, "command>:2: 'done'"),
                ("echo voice,call_congestion,high", 2, ":1: 'high' is not a number")]:
            with self.subTest(command):
                done = self.score(command, code=code)
                self.assertRegex(done.stderr, words)
                self.assertEqual(done.stdout, "")

    def test_rows_for_another_point_are_refused(self):
        done = self.score("echo 1,voice,call_congestion,0.1", code=2, scenario=SWEEP)
        self.assertIn("point 2 was asked for", done.stderr)

    def test_large_input_and_output(self):
        classes = ",".join(["{ bandwidth = 9; load = 1; }"] * 600)
        scenario = f"link = {{ capacity = 1; }}; classes = ({classes});"
        row = "echo class1,call_congestion,1"
        for command in (row, f"yes '' | head -n 200000; cat > input.json; {row}"):
            self.score(command, "--method", "recursion", code=0, scenario=scenario)
        given = json.loads((self.folder / "input.json").read_text())
        self.assertEqual((given["point"], len(given["classes"])), (1, 600))

    def test_a_parent_may_ignore_its_children(self):
        def score(command, code):
            return self.losslab("score", self.write(TWO_CLASSES), "--command", command, code=code,
                                preexec_fn=lambda: signal.signal(signal.SIGCHLD, signal.SIG_IGN))
        self.assertIn("0.12500", score("echo voice,call_congestion,0.125", 0).stdout)
        self.assertIn("exit status 3", score("echo voice,call_congestion,0.125; exit 3", 1).stderr)

    def test_endless_output_is_stopped(self):
        self.assertIn("more than 64 MiB", self.score("yes", code=1).stderr)

    def test_the_time_limit_ends_the_whole_group(self):
        done = self.score("sleep 200 & echo $! >&2; wait", "--timeout", 0.5, code=1)
        self.assertIn("timed out after 0.5 s", done.stderr)
        self.assertTrue(wait_until(lambda: is_gone(int(done.stderr.split()[0]))))

    def test_a_process_left_behind_holds_nothing_up(self):
        done = self.score("sleep 200 & echo $! >&2; echo voice,mean_calls,1", code=0)
        self.assertTrue(wait_until(lambda: is_gone(int(done.stderr))))

    def test_the_command_does_not_outlive_the_program(self):
        arguments = [LOSSLAB, "score", RETRIES, "--command", "echo $$ >&2; exec sleep 200"]
        with subprocess.Popen(arguments, stderr=subprocess.PIPE) as program:
            child = int(program.stderr.readline())
            program.send_signal(signal.SIGKILL)
        self.assertTrue(wait_until(lambda: is_gone(child)))


class Search(ProgramTest):
    RANGES = ("--search", "--range", "link.capacity=8:24", "--range", "classes.video.load=0.2:6",
              "--range", "classes.video.retries.1.bandwidth=2:7")

    def assert_reproduces(self, found, *options):
        again = self.rows("score", f"out/{found['file']}", *options)
        same = ("subject", "measure", "method", "value", "truth", "relative_error")
        self.assertIn([found[key] for key in same], [[row[key] for key in same] for row in again])

    def test_the_worst_scenarios_run_again(self):
        arguments = ("score", RETRIES, *self.RANGES, "--trials", 30, "--out", "out")
        worst = self.rows(*arguments)
        errors = [float(row["relative_error"]) for row in worst]
        self.assertEqual(errors, sorted(errors, reverse=True))
        self.assertEqual([row["file"] for row in worst], [f"worst-{n}.cfg" for n in (1, 2, 3)])
        for found in worst:
            self.assert_reproduces(found)
        self.assertEqual(self.rows(*arguments, "--threads", 1), worst)
        trials = json.loads((self.folder / "out" / "search.json").read_text())["trials"]
        self.assertGreater(trials["invalid"], 0)

        self.losslab(*arguments, "--seed", 2, code=2)
        self.assertNotEqual(self.rows(*arguments, "--seed", 2, "--keep", 1, "--overwrite")[0],
                            worst[0])
        self.assertFalse((self.folder / "out" / "worst-2.cfg").exists())

    def test_a_small_space_is_searched_whole(self):
        single = RETRIES.read_text().split("sweep")[0]
        swept = single + 'sweep = ({ key = "link.capacity"; from = 8; to = 19; step = 1; });'
        rows = self.rows("score", self.write(swept), "--method", "recursion",
                         "--measure", "call_congestion")
        found = self.rows("score", self.write(single), "--search", "--range", "link.capacity=8:19")
        self.assertEqual(float(found[0]["relative_error"]),
                         max(float(row["relative_error"]) for row in rows))

    def test_a_range_replaces_the_axis_of_its_key(self):
        arguments = ("score", self.write(SWEEP), "--search", "--trials", 6,
                     "--range", "classes.1.rate=1:5")
        table = self.losslab(*arguments).stdout
        self.assertNotIn("load =", table)
        self.assertRegex(table, r"C = 3[04] \(from the sweep\)")
        self.assertLessEqual({row["point"] for row in self.rows(*arguments)}, {"1", "4"})

    def test_a_command_against_a_simulated_truth(self):
        options = ("--command", "echo video,call_congestion,0.3", "--simulate")
        worst = self.rows("score", RETRIES, *self.RANGES, *options, "--calls", 2000,
                          "--trials", 6, "--out", "out")
        self.assertEqual((worst[0]["method"], worst[0]["truth_source"]), ("command", "simulation"))
        self.assert_reproduces(worst[0], *options)

    def test_bad_ranges(self):
        for text, words in [("link.capacity=9", "KEY=LOW:HIGH"), ("link.capacty=1:2", "capacity"),
                            ("link.capacity=9:2", "backwards"), ("link.capacity=1.5:3", "whole"),
                            ("classes.video.kind=1:2", "no number"),
                            ("link.capacity=0:2", "from 1"),
                            ("link.limit=2:9", "is a valid scenario")]:
            with self.subTest(text):
                done = self.losslab("score", RETRIES, "--search", "--range", text, code=2)
                self.assertIn(words, done.stderr)


class NewerModels(ProgramTest):
    def report(self, *arguments):
        return json.loads(self.losslab("score", *arguments, "--format", "json").stdout)

    def test_formulas_meet_their_chains(self):
        for name, method, value in (("traffic-redial-slow", "extended-erlang", 0.151952),
                                    ("route-group-random", "limited-availability", 0.0210521),
                                    ("route-overflow", "hayward", 0.0185149)):
            with self.subTest(name):
                row = self.rows("score", WIDER / f"{name}.cfg", "--method", method)[0]
                self.assertAlmostEqual(float(row["value"]), value, delta=1e-6)
                self.assertEqual(row["truth"],
                                 self.rows("solve", WIDER / f"{name}.cfg", "--exact")[0]["exact"])

    def test_batches_with_fixed_times_are_judged_by_simulation(self):
        report = self.report(WIDER / "traffic-batch-partial-pf.cfg", "--calls", 50000,
                             "--set", "classes.1.distribution=deterministic")
        self.assertAlmostEqual(report["rows"][0]["truth"], 0.147, delta=0.004)
        self.assertEqual({method["exact_at_points"] for method in report["methods"]}, {0})

    def test_derived_rows_are_listed_but_not_ranked(self):
        report = self.report(WIDER / "traffic-redial-multirate.cfg")
        derived = {"given_up", "overall_call_congestion", "overall_bandwidth_congestion"}
        self.assertLessEqual(derived, {row["measure"] for row in report["rows"]})
        self.assertFalse(derived & set(report["rankings"]))
        table = self.losslab("score", WIDER / "traffic-redial-multirate.cfg", "--measure",
                             "given_up").stdout
        self.assertIn("extended-erlang", table)
        self.assertNotIn("MRAE", table)

    def test_rare_losses_get_a_truth(self):
        report = self.report(self.write(erlang(10, 36)), "--simulate", "--calls", 100000,
                             "--method", "product-form")
        self.assertEqual(report["points"][0]["simulation"]["engine"], "splitting")
        self.assertLess(report["rows"][0]["value"], 1e-9)
        self.assertLess(report["rows"][0]["relative_error"], 0.1)

    def test_a_search_passes_over_rules_that_leave_0_to_1(self):
        file = self.write(erlang(2, 3).replace("load", 'admit = "p"; load')
                          + "parameters = { p = 1; };")
        report = self.report(file, "--search", "--range", "parameters.p=0.5:1.5", "--trials", 12,
                             "--command", "echo calls,call_congestion,0.2")
        self.assertGreater(report["trials"]["invalid"], 0)
        self.assertLessEqual(report["worst"][0]["settings"]["parameters.p"], 1)

    def test_measured_traffic_is_pointed_to_size(self):
        self.assertIn("--for offered", self.losslab(
            "score", self.write(TWO_CLASSES), "--set", "classes.1.carried_load=9", code=2).stderr)


class Figures(ProgramTest):
    def test_values_and_errors_along_the_sweep(self):
        rows = self.rows("score", RETRIES, "--values", EXAMPLE / "values.csv", "--out", "out",
                         "--measure", "call_congestion")

        def drawn(name):
            lines = (self.folder / "out" / f"score-{name}.dat").read_text().splitlines()
            return [float(cell) for line in lines if not line.startswith("#")
                    for cell in line.split()]

        values, errors = drawn("call_congestion"), drawn("call_congestion-error")
        self.assertEqual(len(rows), 18)
        for row in rows:
            value, truth = float(row["value"]), float(row["truth"])
            for wanted, among in ((value, values), (truth, values),
                                  (100 * (value - truth) / truth, errors)):
                self.assertTrue(any(abs(each / wanted - 1) < 1e-5 for each in among), row)
        page = (self.folder / "out" / "score.html").read_text()
        self.assertIn("ranking by mean relative error", page)
        self.assertIn("values.csv", (self.folder / "out" / "score-call_congestion.gp").read_text())

"""Advice names only what would work: these tests follow every piece of it."""

import re
import subprocess

from support import LOSSLAB, ROOT, TWO_CLASSES, ProgramTest, erlang, row_of

FIELD = ROOT / "tests" / "data" / "field"
OPTION = re.compile(r"--engine \w+|--method [\w-]+|--exact|`losslab [^`]+`")
RARE = erlang(5, 25)
NETWORK = """
links = ( { name = "A"; capacity = 25; }, { name = "B"; capacity = 25; } );
classes = ( { name = "calls"; bandwidth = 1; load = 5; route = ["A", "B"]; } );
"""


def with_key(text, key):
    return text.replace("load =", f"{key}; load =")


class Advice(ProgramTest):
    def follow(self, advice, command, name):
        """Runs each option that the advice names, and returns the options."""
        options = set(OPTION.findall(advice))
        for option in options:
            words = option.strip("`").split()
            words = words[1:] if words[0] == "losslab" else [command, *words]
            row = self.rows(words[0], name, *words[1:], "--calls", 2000, "--replications", 2)[0]
            column = ("exact" if "--exact" in words else
                      "simulated" if words[0] == "run" and "--method" not in words else "analytic")
            self.assertNotEqual(row[column], "", option)
        return options

    def test_notes_on_rare_losses_name_what_accepts_the_system(self):
        sensitive = with_key(erlang(5, 50), 'distribution = "deterministic"; '
                             'batch = { kind = "fixed"; mean = 2; }')
        partly = RARE + """sweep = ( { key = "classes.calls.distribution";
                                       values = ["exponential", "deterministic"]; } );"""
        for text, expected in ((RARE, {"--engine markov", "--engine splitting", "--exact"}),
                               (NETWORK, {"--exact"}),
                               (with_key(RARE, 'admit = "n < 24"'), {"--exact"}),
                               (sensitive, set()),
                               (partly, {"--engine auto", "--exact"})):
            with self.subTest(text):
                name = self.write(text)
                note = row_of(self.rows("run", name, "--calls", 2000), "calls")["note"]
                self.assertIn("no blocking was seen", note)
                self.assertEqual(self.follow(note.split(" | ")[0], "run", name), expected)

    def test_what_is_already_in_use_is_not_advised(self):
        rows = self.rows("run", self.write(erlang(5, 40)), "--calls", 2000, "--exact",
                         "--engine", "vector")
        self.assertEqual(OPTION.findall(rows[0]["note"]), ["--engine splitting"])

    def test_a_large_mesh_is_advised_neither_an_engine_nor_the_chain(self):
        done = self.losslab("run", FIELD / "mesh.cfg", "--calls", 2e4, "--format", "csv")
        self.assertIn("no blocking was seen", done.stdout)
        self.assertRegex(done.stdout, r"\n1,all,overall_call_congestion,0\.0*[1-9]")
        self.assertEqual(OPTION.findall(done.stdout + done.stderr), [])

    def test_a_refusal_names_what_accepts_the_system(self):
        for text, command, option, expected in (
                (NETWORK, "run", "--engine=vector", "--engine events"),
                (NETWORK, "run", "--engine=splitting", "--engine events"),
                (TWO_CLASSES.replace("12;", "12; reservation = 3;"), "solve",
                 "--method=product-form", "--method recursion"),
                (NETWORK, "solve", "--method=refined", "--method reduced-load")):
            with self.subTest(option):
                name = self.write(text)
                advice = self.losslab(command, name, option, code=2).stderr.split("; ", 1)[1]
                self.assertIn(expected, self.follow(advice, command, name))

    def test_a_missing_formula_points_to_the_other_answers(self):
        name = self.write(with_key(RARE, 'admit = "n < 8"'))
        note = self.rows("solve", name)[0]["note"]
        self.assertEqual(self.follow(note, "solve", name), {"--exact", "`losslab run`"})
        self.assertNotIn("--exact", self.rows("run", name, "--calls", 2e4)[0]["note"])


class EndlessRuns(ProgramTest):
    def test_an_endless_warmup_is_refused_with_what_would_work(self):
        done = self.losslab("run", FIELD / "endless.cfg", "--out", "out", code=2)
        self.assertEqual(OPTION.findall(done.stderr), ["`losslab solve --exact`"])
        self.assertNotIn("--calls", done.stderr)
        self.assertFalse((self.folder / "out").exists())
        self.assertNotEqual(self.rows("solve", FIELD / "endless.cfg", "--exact")[0]["exact"], "")
        self.assertIn("years", self.losslab("check", FIELD / "endless.cfg").stdout)

    def test_too_many_calls_are_refused_with_a_faster_engine(self):
        done = self.losslab("run", self.write(TWO_CLASSES), "--calls", 2e14, "--threads", 1, code=2)
        self.assertIn("lower --calls", done.stderr)
        self.assertIn("--engine markov", done.stderr)

    def test_a_flag_starts_it_all_the_same(self):
        command = [LOSSLAB, "run", FIELD / "endless.cfg", "--allow-endless", "--threads", "1"]
        with subprocess.Popen(command, stderr=subprocess.PIPE, encoding="utf-8") as process:
            notice, is_running = process.stderr.readline(), process.poll() is None
            process.kill()
        self.assertIn("the warm-up takes", notice)
        self.assertTrue(is_running)

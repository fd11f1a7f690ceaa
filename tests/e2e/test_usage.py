"""Commands, options, messages and exit codes."""

import os
import pty
import re
import resource
import subprocess
import unittest

from support import IS_SANITIZED, LOSSLAB, PAPERS, REFERENCE, TWO_CLASSES, ProgramTest, erlang


def cap_memory():
    resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))


class Usage(ProgramTest):
    def test_every_command_has_help_with_examples(self):
        overview = self.losslab("--help").stdout
        commands = re.findall(r"^  (\w+)  +\w", overview, re.MULTILINE)
        self.assertLessEqual({"run", "solve", "check"}, set(commands))
        for command in commands:
            text = self.losslab(command, "--help").stdout
            self.assertIn(f"Examples:\n  losslab {command}", text)
            self.assertLessEqual(max(map(len, text.splitlines())), 100)
        self.assertRegex(self.losslab("--version").stdout, r"^losslab \d+\.\d+\.\d+\n$")

    def test_mistakes_exit_2_and_say_what_to_write(self):
        name = self.write(TWO_CLASSES)
        for arguments, advice in (
                ((), "Usage"), (("rum", name), "'run'"), (("run",), "needs a scenario"),
                (("run", "absent.cfg"), "absent.cfg"), (("run", name, "--call", 5), "--calls"),
                (("run", name, "--calls"), "needs a value"),
                (("run", name, "--calls", 0), "from 1"),
                (("run", name, "--calls", "12abc"), "not a number"),
                (("run", name, "--out", "--exact"), "needs a value"),
                (("run", name, "--threads", 0), "from 1"), (("run", name, "--format=xml"), "csv"),
                (("run", name, "--method", "recursive"), "'recursion'"),
                (("run", name, "--set", "link.capacity"), "KEY=VALUE"),
                (("run", name, "--set", "link.capcity=3"), "'capacity'"),
                (("run", name, "--precision", 5), "fraction"),
                (("run", name, "--precision", "1%"), "0.01 for 1%"),
                ((name,), "command comes first"), (("run", "-", "-"), "only one file"),
                (("run", REFERENCE / "net-open.cfg", "--engine", "markov"), "--engine events"),
                (("solve", REFERENCE / "net-open.cfg", "--method", "recursion"), "does not apply")):
            with self.subTest(arguments=arguments):
                done = self.losslab(*arguments, code=2)
                self.assertIn(advice, done.stderr)
                self.assertEqual(done.stdout, "")

    def test_check_names_the_model_and_its_size(self):
        text = self.losslab("check", PAPERS / "retrials.cfg").stdout
        for part in ("EA-MRM", "21 points", "80 units", "3 classes", "197,690 states"):
            self.assertIn(part, text)

    def test_an_idle_limit_gets_a_warning(self):
        done = self.losslab("solve", self.write(TWO_CLASSES), "--set", "link.limit=40")
        self.assertIn("nothing to compress", done.stderr)

    def test_a_threshold_that_is_never_passed_gets_a_warning(self):
        for above, warnings in ((29, 0), (30, 1)):
            done = self.losslab("check", self.write(TWO_CLASSES), "--set",
                                f"classes.video.thresholds={{ above = {above}; bandwidth = 1; }}")
            self.assertEqual(done.stderr.count("never exceeds"), warnings)

    def test_idle_load_without_sources_is_poisson_with_a_warning(self):
        done = self.losslab("solve", self.write(erlang(7, 10).replace("load", "idle_load")))
        self.assertIn("0.078741", done.stdout)
        self.assertIn("without sources", done.stderr)

    def test_a_failed_write_exits_1(self):
        for arguments in (("solve", self.write(TWO_CLASSES)), ("--help",),
                          ("solve", PAPERS / "retrials.cfg", "--format", "json")):
            with open("/dev/full", "w", encoding="utf-8") as full:
                self.assertIn("cannot write", self.losslab(*arguments, code=1, stdout=full).stderr)
        self.losslab("solve", "scenario.cfg", "--out", "scenario.cfg/inside", code=1)

    def test_a_terminal_gets_a_progress_bar(self):
        ours, theirs = pty.openpty()
        with subprocess.Popen([LOSSLAB, "run", self.write(TWO_CLASSES), "--calls=1e10",
                               "--threads=1"], cwd=self.folder, stderr=theirs) as process:
            os.close(theirs)
            seen = b""
            while b"left" not in seen:
                seen += os.read(ours, 4096)
            process.kill()
        os.close(ours)
        self.assertRegex(seen.decode(), r"\r\[[#.]{30}\] +\d+% .* left")


class Limits(ProgramTest):
    HUGE_CHAIN = "link = { capacity = 1000; }; classes = (" + ",".join(
        f"{{ bandwidth = {b}; load = 20; }}" for b in range(1, 9)) + ");"

    def test_too_many_states_refuse_solve_and_leave_run_a_note(self):
        name = self.write(self.HUGE_CHAIN)
        self.assertIn("states", self.losslab("solve", name, "--exact", code=2).stderr)
        row = self.rows("run", name, "--exact", "--calls", 1000)[0]
        self.assertEqual(row["exact"], "")
        self.assertIn("states", row["note"])

    @unittest.skipIf(IS_SANITIZED, "sanitizers reserve more address space than the cap")
    def test_past_a_limit_is_exit_2_within_2_gib(self):
        sweep = 'sweep = ({ key = "classes.calls.load"; from = 1; step = 1; points = %s; });'
        for text, extra in ((erlang(1, 10**9), ()), (erlang(1, 2) + sweep % 10**9, ()),
                            ("a = " + "(" * 10**5, ()),
                            (erlang(1, 2) + sweep % 1000, ("--replications=1e6", "--format=json"))):
            done = self.losslab("run", self.write(text), *extra, code=2, preexec_fn=cap_memory)
            self.assertIn("limit", done.stderr)
        os.truncate(self.folder / "scenario.cfg", 257 << 20)
        done = self.losslab("run", "scenario.cfg", code=2, preexec_fn=cap_memory)
        self.assertIn("limit", done.stderr)

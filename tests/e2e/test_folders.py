"""Result folders: nothing is lost, and a broken run resumes to the same bytes."""

import csv
import os
import random
import resource
import shutil
import signal
import subprocess
import time

from support import LOSSLAB, ROOT, SWEEP, TWO_CLASSES, ProgramTest, erlang, row_of

FAULTY = LOSSLAB + "-faulty"
RESULTS = ("results.csv", "results.json")


class FolderTest(ProgramTest):
    def command(self, out, *extra, calls=2000):
        return ("run", "scenario.cfg", "--calls", str(calls), "--figures", "none", "--out", out,
                *extra)

    def results(self, out):
        return [(self.folder / out / name).read_bytes() for name in RESULTS]

    def journal(self, out):
        return self.folder / out / "results.journal"

    def records(self, out):
        """The whole lines after the header."""
        path = self.journal(out)
        return path.read_bytes().split(b"\n")[1:-1] if path.exists() else []

    def start(self, command):
        process = subprocess.Popen([LOSSLAB, *command], cwd=self.folder, stdout=subprocess.DEVNULL,
                                   stderr=subprocess.PIPE)
        self.addCleanup(process.stderr.close)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        return process

    def wait_for_records(self, process, out, count):
        while len(self.records(out)) < count and process.poll() is None:
            time.sleep(0.001)

    def assert_resumes(self, out, *extra, **options):
        """To the bytes of the folder 'whole', with every record kept and none made twice."""
        kept = self.records(out)
        for name, whole in zip(RESULTS, self.results("whole")):
            if (self.folder / out / name).exists():
                self.assertEqual((self.folder / out / name).read_bytes(), whole)
        self.losslab(*self.command(out, *extra, **options))
        self.assertEqual(self.results(out), self.results("whole"))
        self.assertEqual(self.records(out)[:len(kept)], kept)
        self.assertEqual(sorted(self.records(out)), sorted(self.records("whole")))


class Resuming(FolderTest):
    def setUp(self):
        super().setUp()
        self.write(SWEEP)

    def test_a_run_killed_at_random_moments(self):
        chance = random.Random(1)
        for extra, calls in (((), 50000), (("--precision", "0.03"), 1000)):
            self.losslab(*self.command("whole", *extra, "--overwrite", calls=calls))
            out, total = f"broken-{calls}", len(self.records("whole"))
            for count in sorted(chance.sample(range(total + 1), 6)):
                before = self.records(out)
                process = self.start(self.command(out, *extra, calls=calls))
                self.wait_for_records(process, out, count)
                process.send_signal(chance.choice((signal.SIGKILL, signal.SIGINT, signal.SIGTERM)))
                process.wait()
                self.assertEqual(self.records(out)[:len(before)], before)
            self.assert_resumes(out, *extra, calls=calls)

    def test_a_journal_torn_anywhere(self):
        self.losslab(*self.command("whole"))
        whole = self.journal("whole").read_bytes()
        for size in (0, 7, 51, 52, 53, len(whole) // 2, len(whole) - 17, len(whole) - 1):
            (self.folder / str(size)).mkdir()
            self.journal(str(size)).write_bytes(whole[:size])
            self.assert_resumes(str(size))

    def test_a_damaged_record_is_run_again(self):
        self.losslab(*self.command("out"))
        whole, damaged = self.results("out"), bytearray(self.journal("out").read_bytes())
        damaged[52 + 7 * 17 + 3] ^= 1
        self.journal("out").write_bytes(damaged + b"\0" * 100)
        self.assertIn("41 finished", self.losslab(*self.command("out")).stderr)
        self.assertEqual(self.results("out"), whole)

    def test_more_replications_reuse_the_finished_ones(self):
        self.losslab(*self.command("whole", "--replications", "10"))
        self.losslab(*self.command("out"))
        for name in RESULTS:
            (self.folder / "out" / name).unlink()
        self.assert_resumes("out", "--replications", "10")

    def test_a_disk_that_fills_under_the_journal(self):
        self.losslab(*self.command("whole"))
        for size in (0, 20, 5000, 30000):
            done = self.losslab(*self.command(str(size)), code=1, program=FAULTY,
                                env={**os.environ, "DISK_BYTES": str(size)})
            self.assertIn("No space left", done.stderr)
            self.assert_resumes(str(size))

    def test_a_disk_that_fills_under_the_results(self):
        self.losslab(*self.command("whole"))
        for size in (100, 10000):
            out = self.folder / str(size)
            out.mkdir()
            shutil.copy(self.journal("whole"), out)
            done = self.losslab(*self.command(str(size)), code=1, preexec_fn=lambda: (
                resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))))
            self.assertIn("cannot write", done.stderr)
            self.assertEqual(list(out.glob(".*")), [])
            self.assert_resumes(str(size))

    def test_allocations_that_fail(self):
        self.write(SWEEP.replace("[10, 12, 14]", "[12]"))
        extra = ("--exact", "--replications", "2", "--threads", "1", "--baseline", "C=30",
                 "--method", "recursion,refined", "--set", "simulation.streams=independent")
        counted = self.losslab(*self.command("whole", *extra, calls=500), program=FAULTY,
                               env={**os.environ, "FAIL_ALLOCATION": "0"})
        total = int(counted.stderr.split()[-1])
        # ALL_FAULTS=1 tries every allocation, which takes minutes.
        chosen = total if os.environ.get("ALL_FAULTS") else 80
        for number in random.Random(1).sample(range(1, total + 1), chosen):
            with self.subTest(allocation=number):
                done = self.losslab(*self.command(str(number), *extra, calls=500), code=None,
                                    program=FAULTY,
                                    env={**os.environ, "FAIL_ALLOCATION": str(number)})
                if done.returncode == 0:
                    self.assertEqual(done.stdout, counted.stdout)
                else:
                    self.assertEqual(done.returncode, 1, done.stderr)
                    self.assertRegex(done.stderr, r"out of memory\n$")
                self.assert_resumes(str(number), *extra, calls=500)

    def test_closed_standard_streams_cost_no_record(self):
        """Short replications draw a warning, and a resumed run a notice."""
        self.losslab(*self.command("whole", calls=100))
        for closed in (">&-", "2>&-", "<&- >&- 2>&-"):
            out = str(len(closed))
            for extra in (("--replications", "3"), ()):
                self.losslab("-c", f'"$0" "$@" {closed}', LOSSLAB,
                             *self.command(out, *extra, calls=100), program="sh",
                             code=0 if closed == "2>&-" else 1)
            self.assertEqual(sorted(self.records(out)), sorted(self.records("whole")))
            self.assertEqual(self.results(out), self.results("whole"))


class StoredFolders(FolderTest):
    """tests/data/stored holds folders as earlier releases wrote them."""

    def resume(self, name):
        """The rows before and after. Nothing may be simulated."""
        stored = ROOT / "tests" / "data" / "stored" / name
        out = shutil.copytree(stored, self.folder / name)
        after = self.rows("run", out / "scenario.cfg", "--out", out, "--figures", "none")
        self.assertEqual(self.journal(name).read_bytes(), (stored / "results.journal").read_bytes())
        with open(stored / "results.csv", encoding="utf-8") as before:
            return list(csv.DictReader(before)), after

    def test_each_opens_whole(self):
        columns = ("point", "subject", "measure", "simulated", "ci_low", "ci_high")
        for stored in (ROOT / "tests" / "data" / "stored").iterdir():
            before, after = ([[row[column] for column in columns] for row in rows]
                             for rows in self.resume(stored.name))
            self.assertEqual(after[:len(before)], before)

    def test_counted_calls_give_the_overall_rows(self):
        """Its journal has voice losing 97 of 1,306 calls, and data, 3 units wide, 118 of 694."""
        before, after = self.resume("format-1")
        self.assertEqual(float(row_of(before, "voice")["simulated"]), 97 / 1306)
        self.assertEqual(float(row_of(before, "data")["simulated"]), 118 / 694)
        for measure, value in (("overall_call_congestion", (97 + 118) / 2000),
                               ("overall_bandwidth_congestion", (97 + 354) / (1306 + 2082))):
            self.assertEqual(float(row_of(after, "all", measure)["simulated"]), value)

    def test_the_vector_engine_s_records_give_them_too(self):
        _, after = self.resume("format-1-markov")
        for subject, measure in (("voice", "traffic_congestion"),
                                 ("all", "overall_call_congestion"),
                                 ("all", "overall_bandwidth_congestion")):
            row = row_of(after, subject, measure)
            self.assertAlmostEqual(float(row["simulated"]) / float(row["analytic"]), 1, delta=0.01)
            self.assertLess(float(row["ci_low"]), float(row["analytic"]))
            self.assertLess(float(row["analytic"]), float(row["ci_high"]))


class Ownership(FolderTest):
    def setUp(self):
        super().setUp()
        self.write(TWO_CLASSES)

    def test_other_results_go_only_with_overwrite(self):
        for other in (("--set", "link.capacity=31"), ("--seed", "2"), ("--calls", "99"),
                      ("--engine", "markov"), ("--set", "simulation.streams=independent")):
            self.losslab(*self.command("out", "--overwrite"))
            kept = self.results("out"), self.records("out")
            self.assertIn("--overwrite", self.losslab(*self.command("out", *other), code=2).stderr)
            self.assertEqual((self.results("out"), self.records("out")), kept)
            self.losslab(*self.command("out", *other, "--overwrite"))
            self.assertNotEqual(self.results("out"), kept[0])
            self.assertEqual(len(self.records("out")), 7)

    def test_a_new_title_or_comment_is_the_same_scenario(self):
        self.losslab(*self.command("out"))
        self.write('title = "New"; # remark\n' + TWO_CLASSES)
        self.assertIn("7 finished", self.losslab(*self.command("out", "--exact")).stderr)

    def test_solve_gives_way_to_run_but_not_the_reverse(self):
        solve = ("solve", "scenario.cfg", "--figures", "none", "--out", "out")
        self.losslab(*solve)
        self.losslab(*self.command("out"))
        self.losslab(*solve, code=2)
        self.losslab(*solve, "--overwrite")
        self.assertEqual(len(self.records("out")), 7)

    def test_files_of_unknown_origin_are_kept(self):
        for name, text in (("results.csv", "mine"), ("results.journal", "mine"),
                           ("results.journal", "losslab-journal 99 later\n")):
            out = f"{name}-{len(text)}"
            self.write(text, f"{out}/{name}")
            self.losslab(*self.command(out), code=2)
            self.assertEqual([path.read_text() for path in (self.folder / out).iterdir()], [text])

    def test_two_runs_cannot_share_a_folder(self):
        command = self.command("out", "--replications=1e6", "--threads=1", calls=100000)
        self.wait_for_records(self.start(command), "out", 1)
        self.assertIn("in use", self.losslab(*command, "--overwrite", code=1).stderr)

    def test_several_files_get_a_folder_each_once_all_are_valid(self):
        others = self.write(erlang(1, 2), "more/scenario.cfg"), self.write("link = 3;", "bad.cfg")
        self.losslab(*self.command("out", *others), code=2)
        self.assertFalse((self.folder / "out").exists())
        self.losslab(*self.command("out", others[0]))
        self.assertNotEqual(self.results("out/scenario"), self.results("out/scenario-2"))

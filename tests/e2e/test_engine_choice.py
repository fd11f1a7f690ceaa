"""Every --engine works with threads, the journal and a precision."""

import json

from support import TWO_CLASSES, ProgramTest, erlang, row_of

RARE = erlang(5, 25)  # loses 1.3e-10 of its calls
RARE_AND_FIXED = RARE + """sweep = ( { name = "case";
    vary = ( { key = "classes.calls.distribution"; values = ["exponential", "deterministic"]; },
             { key = "link.capacity"; values = [25, 5]; } ); } );"""


class EngineChoice(ProgramTest):
    def test_vector_is_another_name_for_markov(self):
        command = ("run", self.write(TWO_CLASSES), "--calls", 2e4, "--figures", "none",
                   "--out", "out")
        first = self.losslab(*command, "--engine", "markov")
        second = self.losslab(*command, "--engine", "vector")
        self.assertEqual(second.stdout, first.stdout)
        self.assertIn("7 finished", second.stderr)

    def test_a_rare_loss_is_measured_to_a_precision_with_any_threads(self):
        for engine in ("splitting", "auto"):
            command = ("run", self.write(RARE), "--engine", engine, "--precision", 0.1)
            rows = self.rows(*command, "--threads", 1)
            self.assertEqual(self.rows(*command, "--threads", 3), rows)
            row = row_of(rows, "calls")
            self.assertAlmostEqual(float(row["simulated"]) / float(row["analytic"]), 1, delta=0.2)
            self.assertLessEqual(float(row["ci_high"]), 1.1 * float(row["simulated"]))

    def test_a_broken_run_resumes_to_the_same_bytes(self):
        for engine in ("splitting", "auto"):
            command = ("run", self.write(RARE), "--engine", engine, "--precision", 0.1,
                       "--figures", "none", "--format", "json", "--threads", 1, "--out", engine)
            whole = self.losslab(*command).stdout
            journal = self.folder / engine / "results.journal"
            records = journal.read_bytes()
            journal.write_bytes(records[:len(records) // 2])
            self.assertEqual(self.losslab(*command).stdout, whole)
            self.assertEqual(journal.read_bytes(), records)

    def test_auto_chooses_at_each_point_and_says_so(self):
        command = ("run", self.write(RARE_AND_FIXED), "--engine", "auto", "--calls", 2e4)
        points = json.loads(self.losslab(*command, "--format", "json").stdout)["points"]
        self.assertEqual([point["simulation"]["engine"] for point in points],
                         ["splitting", "events"])
        self.assertIn("chose events at 1 of 2 points, and splitting at 1 of 2 points",
                      self.losslab(*command, "--format", "csv").stderr)
        self.assertIn("splitting", self.losslab(*command).stdout)

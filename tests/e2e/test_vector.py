"""--engine markov, from the command line."""

import os

from support import REFERENCE, ProgramTest, row_of

MIXED = """
link = { capacity = 20; limit = 24; };
classes = (
  { name = "voice"; bandwidth = 1; load = 5; reservation = 2; },
  { name = "data"; kind = "elastic"; bandwidth = 4; load = 1.5; retries = ( { bandwidth = 2; } ); },
  { name = "video"; kind = "adaptive"; bandwidth = 5; sources = 6; load_per_source = 0.3;
    thresholds = ( { above = 12; bandwidth = 3; } ); } );
simulation = { calls = 50000; };
"""


class VectorEngine(ProgramTest):
    def on_path(self, path, *options, code):
        return self.losslab("run", self.write(MIXED), "--engine", "markov", "--format", "json",
                            *options, code=code, env={**os.environ, "LOSSLAB_SIMD": path})

    def test_it_gives_the_rows_of_the_event_engine(self):
        events = self.rows("run", self.write(MIXED))
        vector = self.rows("run", self.write(MIXED), "--engine", "markov")
        self.assertEqual([(row["subject"], row["measure"]) for row in vector],
                         [(row["subject"], row["measure"]) for row in events])
        for row in events:
            same = row_of(vector, row["subject"], row["measure"])
            width = sum(float(one["ci_high"]) - float(one["ci_low"]) for one in (row, same))
            self.assertAlmostEqual(float(same["simulated"]), float(row["simulated"]), delta=width)

    def test_paths_and_threads_change_no_byte(self):
        wanted = self.on_path("portable", "--threads", 1, code=0).stdout
        for path in ["", "avx2", "avx512"]:
            done = self.on_path(path, "--threads", 3, code=None)
            if done.returncode == 0:
                self.assertEqual(done.stdout, wanted, path)
            else:
                self.assertEqual(done.returncode, 2)
                self.assertIn(f"{path}, which this processor lacks", done.stderr)

    def test_an_unknown_path_is_an_error(self):
        self.assertIn("write avx512, avx2 or portable", self.on_path("neon", code=2).stderr)

    def test_a_network_is_sent_to_the_event_engine(self):
        done = self.losslab("run", REFERENCE / "net-open.cfg", "--engine", "markov", code=2)
        self.assertRegex(done.stderr, "several links; use --engine events")
        self.assertEqual(done.stdout, "")

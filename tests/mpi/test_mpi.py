"""losslab-mpi under a real mpirun, over shared memory and loopback alone."""
import hashlib
import os
import resource
import signal
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

LOSSLAB = os.environ["LOSSLAB"]
MPIRUN = os.environ.get("MPIRUN", "mpirun")
REFERENCE = Path(__file__).resolve().parents[1] / "data" / "reference"
WIDER = REFERENCE.parent / "wider"
PATIENCE = 60

LINK = """
link = { capacity = 20; limit = 24; };
classes = (
  { name = "a"; kind = "elastic"; bandwidth = 4; load = 3; retries = ( { bandwidth = 2; } ); },
  { name = "b"; kind = "adaptive"; bandwidth = 2; sources = 9; idle_load = 5; reservation = 1;
    thresholds = ( { above = 12; bandwidth = 1; } ); } );
sweep = ( { key = "classes.a.load"; values = [3, 4]; } );
"""
# Its samples and its occupancies make messages that are too long to be sent in one piece.
MEASURED = """
link = { capacity = 30000; };
classes = (
  { bandwidth = 1000; load = 15; holding = 1;
    distribution = { kind = "empirical"; file = "times.csv"; }; },
  { bandwidth = 999; sources = 20; idle_load = 15; distribution = { kind = "gamma"; cv = 2; };
    idle_distribution = { kind = "empirical"; file = "times.csv"; }; } );
"""


def launcher():
    version = subprocess.run([MPIRUN, "--version"], capture_output=True, text=True).stdout
    if "Open MPI" not in version and "OpenRTE" not in version:
        return [MPIRUN, "-launcher", "fork", "-hosts", "127.0.0.1", "-iface", "lo",
                "-genv", "UCX_TLS", "self,sm", "-genv", "FI_PROVIDER", "shm"]
    return [MPIRUN, "--mca", "btl", "self,vader", "--mca", "pml", "ob1",
            "--mca", "oob_tcp_if_include", "lo", "--mca", "odls_base_sigkill_timeout", "0",
            "--oversubscribe", *(["--allow-run-as-root"] if os.geteuid() == 0 else [])]


def descendants(pid):
    children = [int(child) for path in Path(f"/proc/{pid}/task").glob("*/children")
                for child in path.read_text().split()]
    return children + [each for child in children for each in descendants(child)]


def ranks_of(job):
    """The job's own processes, by rank."""
    found = {}
    for pid in descendants(job.pid):
        for line in Path(f"/proc/{pid}/environ").read_bytes().split(b"\0"):
            if line.startswith((b"OMPI_COMM_WORLD_RANK=", b"PMI_RANK=")):
                found[int(line.split(b"=")[1])] = pid
    return [found[rank] for rank in sorted(found)]


def digest(data):
    """unittest takes minutes to show how long texts differ."""
    return hashlib.sha256(data).hexdigest()


def cpu_seconds(pid):
    fields = Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


class MpiTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        (self.folder / "elsewhere").mkdir()
        (self.folder / "link.cfg").write_text(LINK)

    def start(self, *words, ranks=3):
        """Only rank 0 stands in the folder with the files."""
        command = [*launcher(), "-n", "1", LOSSLAB + "-mpi", *words]
        if ranks > 1:
            command += [":", "-n", str(ranks - 1), "-wdir", str(self.folder / "elsewhere"),
                        LOSSLAB + "-mpi"]
        job = subprocess.Popen(command, cwd=self.folder, text=True, stdin=subprocess.PIPE,
                               stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        self.addCleanup(job.__exit__, None, None, None)
        self.addCleanup(job.terminate)
        return job

    def finish(self, job, code=0, given=None):
        out, errors = job.communicate(given, timeout=PATIENCE)
        self.assertEqual(job.returncode, code, errors)
        return out if code == 0 else errors

    def alone(self, *words):
        return subprocess.run([LOSSLAB, *words], cwd=self.folder, text=True, check=True,
                              capture_output=True).stdout

    def results(self, name):
        found = {path.relative_to(self.folder / name): digest(path.read_bytes())
                 for path in (self.folder / name).rglob("results.*") if path.suffix != ".journal"}
        self.assertTrue(found)
        return found

    def records(self, name):
        journal = self.folder / name / "results.journal"
        lines = journal.read_bytes().split(b"\n")[1:-1] if journal.exists() else []
        return [digest(line) for line in lines]

    def wait_for(self, job, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            self.assertIsNone(job.poll())
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.01)

    def test_several_files_give_the_bytes_of_one_process(self):
        (self.folder / "measured.cfg").write_text(MEASURED)
        (self.folder / "times.csv").write_text("".join(f"{n % 977}\n" for n in range(20000)))
        words = ["run", "link.cfg", "measured.cfg", "--calls", "1e5", "--format", "json",
                 *(str(REFERENCE / f"net-{name}.cfg") for name in ("mixed", "queueing-loss"))]
        job = self.start(*words, "--threads", "2", "--out", "many")
        self.assertEqual(digest(self.finish(job).encode()),
                         digest(self.alone(*words, "--out", "one").encode()))
        self.assertEqual(self.results("many"), self.results("one"))

    def test_a_precision_gives_the_bytes_of_one_process(self):
        for engine, ranks in (("events", 3), ("markov", 2), ("events", 1)):
            words = ["--calls", "2e4", "--precision", "0.005", "--engine", engine,
                     "--format", "csv"]
            self.assertEqual(self.finish(self.start("run", "-", *words, ranks=ranks), given=LINK),
                             self.alone("run", "link.cfg", *words))

    def test_every_feature_reaches_the_other_ranks(self):
        files = sorted(str(path) for path in WIDER.glob("*.cfg") if "rare" not in path.name)
        words = ["run", *files, "--calls", "3000", "--replications", "12", "--format", "csv"]
        self.assertEqual(digest(self.finish(self.start(*words, "--threads", "1")).encode()),
                         digest(self.alone(*words).encode()))

    def test_pilots_streams_and_baselines_give_the_bytes_of_one_process(self):
        for engine in ("splitting", "auto"):
            words = ["run", "link.cfg", "--engine", engine, "--precision", "0.03", "--set",
                     "link.capacity=60", "--set", "link.limit=64", "--baseline", "classes.a.load=3",
                     "--set", "simulation.streams=independent", "--format", "csv"]
            self.assertEqual(self.finish(self.start(*words, "--threads", "1")), self.alone(*words))

    def test_a_rule_s_mistake_on_another_rank_is_reported(self):
        job = self.start("run", "link.cfg", "--set", "classes.a.admit=n < 3 ? 1 : 2",
                         "--threads", "1")
        self.assertEqual(self.finish(job, code=2).count("admit"), 1)

    def test_score_and_size_simulate_on_the_other_ranks_too(self):
        words = ["score", "link.cfg", "--simulate", "--calls", "2e4", "--format", "csv"]
        self.assertEqual(self.finish(self.start(*words)), self.alone(*words))
        job = self.start("size", "link.cfg", "--target", "0.1", "--calls", "1e13", "--threads", "1",
                         "--set", "classes.a.distribution=deterministic", ranks=2)
        self.wait_for(job, lambda: len(ranks_of(job)) == 2 and cpu_seconds(ranks_of(job)[1]) > 0.3)

    def test_help_and_errors_come_once(self):
        self.assertEqual(self.finish(self.start("run", "--help")), self.alone("run", "--help"))
        errors = self.finish(self.start("run", "link.cfg", "--set", "link.limit=1"), code=2)
        self.assertEqual(errors.count("below capacity"), 1)

    def test_a_failed_write_ends_the_other_ranks_work(self):
        """The second point would take days."""
        (self.folder / "link.cfg").write_text(LINK.replace(
            '"classes.a.load"; values = [3, 4]', '"simulation.calls"; values = [1e7, 1e13]'))
        job = self.start("run", "link.cfg", "--replications", "1", "--threads", "1", "--out", "out")
        self.wait_for(job, (self.folder / "out" / "results.journal").exists)
        resource.prlimit(ranks_of(job)[0], resource.RLIMIT_FSIZE, (200, 200))
        self.assertIn("journal", self.finish(job, code=1))

    def test_idle_ranks_sleep_and_busy_ones_work(self):
        job = self.start("run", "link.cfg", "--set", "classes.a.load=3", "--calls", "1e13",
                         "--replications", "2", "--threads", "1", "--out", "out")
        self.wait_for(job, (self.folder / "out" / "results.journal").exists)
        ranks = ranks_of(job)
        before = [cpu_seconds(pid) for pid in ranks]

        def spent():
            return sorted(cpu_seconds(pid) - start for pid, start in zip(ranks, before))

        self.wait_for(job, lambda: spent()[1] > 0.5)
        self.assertLess(spent()[0], spent()[1] / 3)

    def test_a_killed_job_resumes(self):
        words = ["run", "link.cfg", "--calls", "2e5", "--replications", "40", "--threads", "1"]
        kept = []
        for victim in (0, 2):
            job = self.start(*words, "--out", "broken")
            self.wait_for(job, lambda: len(self.records("broken")) >= len(kept) + 3)
            os.kill(ranks_of(job)[victim], signal.SIGKILL)
            job.communicate(timeout=PATIENCE)
            self.assertNotEqual(job.returncode, 0)
            kept = self.records("broken")
        self.assertLess(len(kept), 80)
        self.assertEqual(self.finish(self.start(*words, "--out", "broken")),
                         self.alone(*words[:-2], "--out", "whole"))
        self.assertEqual(self.results("broken"), self.results("whole"))
        self.assertEqual(self.records("broken")[:len(kept)], kept)
        self.assertEqual(sorted(self.records("broken")), sorted(self.records("whole")))

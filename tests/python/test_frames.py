"""Frames are the program's CSV, with the rest of the answer at hand."""

import copy
import json
import pickle

import losslab
import numpy
import pandas
from support import DATA, RETRIES, ROOT, PackageTest, link, program


class SameAsTheProgram(PackageTest):
    def test_every_reference_case(self):
        paths = sorted([*DATA.glob("reference/*.cfg"), *DATA.glob("wider/*.cfg")])
        self.assertGreater(len(paths), 80)
        for path in paths:
            with self.subTest(path.name):
                frame = losslab.run(path, calls=2000, replications=2, engine="events")
                self.assert_printed(frame, "run", path, "--calls=2000", "--replications=2",
                                    "--engine=events")

    def test_several_methods_and_the_chain(self):
        frame = losslab.solve(RETRIES, method=["recursion", "refined"], exact=True,
                              set={"link.capacity": 30})
        self.assert_printed(frame, "solve", RETRIES, "--method=recursion,refined", "--exact",
                            "--set=link.capacity=30")

    def test_a_baseline(self):
        frame = losslab.run(RETRIES, calls=1e4, baseline={"voice load": 10})
        self.assert_printed(frame, "run", RETRIES, "--calls=1e4", "--baseline=voice load=10")

    def test_scores_and_searches(self):
        values = RETRIES.with_name("values.csv")
        self.assert_printed(losslab.score(RETRIES, values=values), "score", RETRIES, "--values",
                            values)
        frame = losslab.score(RETRIES, search=True, trials=8, range={"link.capacity": (10, 20)})
        self.assert_printed(frame, "score", RETRIES, "--search", "--trials=8",
                            "--range=link.capacity=10:20")

    def test_sizes(self):
        self.assert_printed(losslab.size(RETRIES, target=0.01), "size", RETRIES, "--target=0.01")
        self.assert_printed(losslab.size(RETRIES, target=0.01, for_="load", no_confirm=True),
                            "size", RETRIES, "--target=0.01", "--for=load", "--no-confirm")

    def test_a_check(self):
        frame = losslab.check(RETRIES)
        self.assertEqual(losslab.report(frame), program("check", RETRIES).stdout)
        self.assertEqual(frame.set_index("item").value["Size"], "1 link, 40 units, 2 classes")

    def test_a_folder_that_the_program_resumes(self):
        frame = losslab.run(RETRIES, calls=1000, out=self.folder, figures="none")
        self.assertEqual((self.folder / "results.csv").read_text(), losslab.report(frame, "csv"))
        done = program("run", RETRIES, "--calls=1000", "--out", self.folder, "--figures=none")
        self.assertIn("resuming", done.stderr)
        self.assert_refused("--overwrite", losslab.run, link(), out=self.folder)

    def test_a_folder_that_fails_loses_no_answer(self):
        def spoil(scenario):
            (self.folder / "score.csv").mkdir()
            return {("a", "call_congestion"): 0.1}

        with self.assertWarnsRegex(losslab.LosslabWarning, "choose another --out"):
            frame = losslab.score(link(), spoil, out=self.folder, figures="none")
        self.assertEqual(frame.value[0], 0.1)

    def test_the_version(self):
        self.assertEqual(program("--version").stdout, f"losslab {losslab.__version__}\n")


class Details(PackageTest):
    def test_the_occupancy(self):
        shares = losslab.occupancy(losslab.run(link(), exact=True, calls=20_000))
        self.assertEqual(list(shares.occupancy), [0, 1, 2])
        for column, tolerance in ("analytic", 1e-12), ("exact", 1e-12), ("simulated", 0.01):
            numpy.testing.assert_allclose(shares[column], [8 / 13, 4 / 13, 1 / 13], atol=tolerance)

    def test_the_occupancy_of_chosen_points_by_each_method(self):
        frame = losslab.solve(RETRIES, method="recursion,refined")
        shares = losslab.occupancy(frame[frame["voice load"] == 15])
        sums = shares.groupby(["voice load", "method"]).analytic.sum().round(12)
        self.assertEqual(sums.to_dict(), {(15, "recursion"): 1, (15, "refined"): 1})
        self.assertEqual(set(shares.note), {"approximate"})

    def test_replications_average_to_the_result(self):
        frame = losslab.run(RETRIES, calls=5000, replications=4, method="recursion,refined")
        frame = frame[frame.measure == "call_congestion"]
        each = losslab.replications(frame)
        self.assertEqual(len(each), 3 * 2 * 4)
        for row in frame.itertuples():
            own = each[(each.point == row.point) & (each.subject == row.subject)]
            self.assertAlmostEqual(numpy.average(own.value, weights=own.weight), row.simulated)

    def test_they_survive_copying_and_pickling(self):
        frame = losslab.run(RETRIES, calls=1000)
        printed = json.loads(program("run", RETRIES, "--calls=1000", "--format=json").stdout)
        for other in frame, copy.deepcopy(frame), pickle.loads(pickle.dumps(frame)):
            self.assertEqual(losslab.details(other), printed)
        json.dumps(frame.attrs)  # as to_parquet() does

    def test_what_is_not_there_is_refused(self):
        joined = pandas.concat([losslab.solve(link()), losslab.solve(RETRIES)])
        network = losslab.solve(ROOT / "configs" / "examples" / "atm-network.cfg")
        for function, frame, words in (
                (losslab.occupancy, joined, "one call's"), (losslab.occupancy, network, "one link"),
                (losslab.replications, network, "not from solve"),
                (losslab.replications, losslab.run(link(), calls=100, format="csv"), "drops")):
            self.assertRaisesRegex(ValueError, words, function, frame)

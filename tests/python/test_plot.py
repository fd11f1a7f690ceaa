"""What plot() draws."""

import io
import re

import losslab
import numpy
import pandas
from losslab._plot import COLOURS
from matplotlib import pyplot
from support import RETRIES, ROOT, PackageTest, link


def legend(figure):
    return [text.get_text() for text in figure.legends[0].get_texts()]


class Plots(PackageTest):
    def drawn(self, *arguments, **options):
        figure = losslab.plot(*arguments, **options)
        self.addCleanup(pyplot.close, figure)
        figure.savefig(io.BytesIO(), format="svg")
        return figure

    def assert_shows(self, axes, values):
        self.assertTrue(any(len(line.get_ydata()) == len(values) and
                            numpy.allclose(line.get_ydata(), values) for line in axes.lines))

    def test_a_sweep_has_a_panel_for_each_class(self):
        frame = losslab.run(RETRIES, calls=20_000, exact=True)
        figure = self.drawn(frame)
        self.assertEqual([axes.get_title() for axes in figure.axes], ["voice", "video"])
        self.assertEqual(figure.axes[1].get_xlabel(), "voice load (erlangs)")
        self.assertEqual(legend(figure),
                         ["recursion (approximate)", "Simulation and interval", "Exact chain"])
        video = frame[(frame.subject == "video") & (frame.measure == "call_congestion")]
        for column in "analytic", "simulated", "exact":
            self.assert_shows(figure.axes[1], video[column])
        bars = numpy.array(figure.axes[1].collections[0].get_segments())
        numpy.testing.assert_allclose(bars[:, :, 1], video[["ci_low", "ci_high"]])

    def test_it_draws_the_rows_that_it_is_given(self):
        frames = [losslab.solve(RETRIES, set={"link.capacity": units}).assign(units=units)
                  for units in (30, 40)]
        both = pandas.concat(frames).query("point > 1 and subject == 'link'")
        figure = self.drawn(pandas.read_csv(io.StringIO(both.to_csv(index=False))))
        self.assertEqual(legend(figure)[:2], ["units = 30", "units = 40"])
        self.assert_shows(figure.axes[0], both.analytic[both.units == 40])
        self.assertRaisesRegex(ValueError, "same place", losslab.plot, both.drop(columns="units"))

    def test_a_score_has_its_errors_below(self):
        frame = losslab.score(RETRIES, method="recursion", measure="call_congestion")
        voice = frame[frame.subject == "voice"]
        values, errors = self.drawn(frame, subject="voice").axes
        self.assert_shows(values, voice.truth)
        self.assert_shows(errors, 100 * (voice.value / voice.truth - 1))
        self.assertEqual(list(errors.lines[-1].get_xdata()), [10, 15, 20])

    def test_changes_from_a_baseline(self):
        frame = losslab.run(RETRIES, calls=2000, baseline="voice load=15")
        link_rows = frame[frame.measure == "utilization"]
        self.assert_shows(self.drawn(frame, "utilization", change=True).axes[0], link_rows.change)

    def test_no_losses_are_a_bound_and_not_a_value(self):
        rare = link(link={"capacity": 12})
        for frame in (losslab.run(rare, calls=1000),
                      losslab.score(rare, simulate=True, calls=1000, engine="events")):
            self.assertEqual(legend(self.drawn(frame))[-1], "Upper bound (none seen)")

    def test_sizes_searches_and_occupancies(self):
        sizes, shares = losslab.size(RETRIES, target=0.01), losslab.occupancy(losslab.solve(link()))
        self.assert_shows(self.drawn(sizes).axes[0], sizes.value)
        self.assert_shows(self.drawn(shares).axes[0], shares.analytic)
        worst = losslab.score(RETRIES, search=True, trials=8, range={"link.capacity": (10, 20)})
        self.assert_shows(self.drawn(worst).axes[0], worst.truth)

    def test_names_are_no_formulas(self):
        name = "_$\\x{$"
        scenario = link(title=name, classes=[{"name": name, "bandwidth": 1, "load": 1}])
        frame = losslab.score(scenario, {name: lambda s: {(name, "call_congestion"): 1}})
        self.assertIn(name, legend(self.drawn(frame)))

    def test_what_is_left_out_is_said(self):
        frame = losslab.solve(link(classes=[{"name": f"c{n}", "bandwidth": 1, "load": 1}
                                            for n in range(31)]))
        with self.assertWarnsRegex(losslab.LosslabWarning, "30 highest of 31"):
            self.drawn(frame)
        self.assertRaisesRegex(ValueError, "it has call_congestion", losslab.plot, frame, "loss")

    def test_the_colours_are_the_programs(self):
        source = (ROOT / "src" / "figures" / "marks.c").read_text()
        self.assertEqual(tuple(re.findall(r'{"(#\w{6})"', source)), COLOURS)

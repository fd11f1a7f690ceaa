"""The drawing of a network that --out adds to the report."""

import os
import re
import shutil
import unittest
from xml.etree import ElementTree

from drawings import ODD_NAMES, FigureTest, quoted
from support import TWO_CLASSES

NAMES = [*ODD_NAMES, r"\N \G", "<table>"]


def ring(names, has_nodes=True):
    """Each link has one unit and a class of its own, so a / (1 + a) of it is in use."""
    links, classes = [], []
    for place, name in enumerate(names):
        ends = f"from = {quoted(name)}; to = {quoted(names[place - 1])};" * has_nodes
        links.append(f"{{ name = {quoted(name)}; capacity = 1; {ends} }}")
        classes.append(f'{{ bandwidth = 1; load = {(1 / 9, 1, 9)[place % 3]}; '
                       f'route = [{quoted(name)}]; }}')
    return (f"links = ( {', '.join(links)} ); classes = ( {', '.join(classes)} );"
            'figures = { measure = "utilization"; };')


class Network(FigureTest):
    def shades(self):
        """The fill of each label that gives a share."""
        found = {}
        for group in ElementTree.parse(self.out / "network.svg").iterfind(".//{*}g[@class='node']"):
            text = group.findall("{*}text")[-1].text
            if re.fullmatch(r"\d+%", text):
                found[text] = group.find("{*}polygon").get("fill")
        return found

    def test_fuller_links_are_darker_and_names_stay_text(self):
        for has_nodes in True, False:
            self.draw(ring(NAMES, has_nodes))
            shades = self.shades()
            self.assertEqual(set(shades), {"10%", "50%", "90%"})
            light = [sum(bytes.fromhex(shades[share][1:])) for share in sorted(shades)]
            self.assertTrue(light[0] > light[1] > light[2], shades)
            for name in NAMES:
                self.assertIn(name, " ".join(self.texts("network")))
            self.assertIn("<h2>The network</h2>", (self.out / "report.html").read_text("utf-8"))

    def test_a_label_has_one_shade_and_a_long_name_is_wrapped(self):
        name = "Cornell Theory Center, Ithaca NY"
        self.draw(ring([name, "b", "c"]).replace("load = 1;", "load = 3.95;"))
        self.assertEqual(self.shades()["80%"], self.shades()["90%"])
        self.assertNotIn(name, self.texts("network"))
        self.assertIn(name, " ".join(self.texts("network")))

    def test_a_sweep_shows_its_worst_point(self):
        self.draw(ring("abc") + 'sweep = { key = "load_factor"; values = [1, 9, 2]; };')
        self.assertEqual(set(self.shades()), {"50%", "90%", "99%"})
        self.assertIn("load_factor = 9", (self.out / "report.html").read_text("utf-8"))

    def test_one_link_has_no_drawing(self):
        self.draw(TWO_CLASSES + "figures = {};")
        self.assertEqual(self.stems("gv"), [])

    def test_graphviz_is_optional(self):
        (self.folder / "gnuplot").symlink_to(shutil.which("gnuplot"))
        done = self.draw(ring("abc"), env={**os.environ, "PATH": str(self.folder)})
        self.assertIn("install Graphviz", done.stderr)
        self.assertEqual((self.stems(), self.stems("gv")), (["utilization"], ["network"]))


if __name__ == "__main__":
    unittest.main()

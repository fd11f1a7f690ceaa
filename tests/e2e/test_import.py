"""`losslab import` reads each format rightly, and names the line of each fault."""

import itertools
import math
import os
import random
import re
import shutil
import subprocess
import unittest
from pathlib import Path

from support import LOSSLAB, ROOT, ProgramTest, row_of

DATA = ROOT / "tests" / "data" / "networks"
TEXT = r'"((?:[^"\\]|\\.)*)"'
GALLEN = "St. Gallen, Ost"


def sample(name, old="", new=""):
    text = (DATA / name).read_text(encoding="utf-8")
    assert old in text
    return text.replace(old, new, 1)


class Scenario:
    def __init__(self, done):
        self.text, self.warnings = done.stdout, done.stderr
        links, classes = self.text.split("\nclasses = (")
        self.links = {name: (int(units), start, end) for name, units, start, end in re.findall(
            rf"name = {TEXT}; capacity = (\d+); from = {TEXT}; to = {TEXT}", links)}
        self.loads, self.routes, self.widths = {}, {}, {}
        for entry in classes.split("\n  { name = ")[1:]:
            name = re.match(TEXT, entry)[1]
            self.loads[name] = float(re.search(r"; load = ([^;]+);", entry)[1])
            self.widths[name] = list(map(int, re.findall(r"bandwidth = (\d+);", entry)))
            self.routes[name] = [re.findall(TEXT, route)
                                 for route in re.findall(r"route = \[(.*?)\];", entry)]

    def capacities(self, name):
        return [[self.links[link][0] for link in route] for route in self.routes[name]]


class ImportTest(ProgramTest):
    def imported(self, text, *options):
        return Scenario(self.losslab("import", self.write(text, "net"), *options))


class Formats(ImportTest):
    def test_one_network_reads_alike_in_three_formats(self):
        for name in "square.csv", "square.gml", "square.graphml":
            with self.subTest(name):
                found = self.imported(sample(name), "--load", 12, "--paths", 3)
                self.assertEqual(found.warnings, "")
                self.assertEqual(list(found.loads.values()), [2] * 6)
                self.assertEqual(found.links[f"Zürich-{GALLEN}"], (12, "Zürich", GALLEN))
                # Three links of 270 km come before one of 300.
                self.assertEqual(found.capacities("Bern to Chur"), [[10, 12, 14], [16]])

    def test_sndlib_spreads_the_load_by_its_demands(self):
        found = self.imported(sample("triangle.txt"), "--load", 8, "--paths", 2)
        self.assertEqual(found.loads, {"Oslo to Bergen": 6, "Tromso to Oslo": 2})
        self.assertEqual(found.routes["Tromso to Oslo"], [["L2"], ["L3", "L1"]])
        self.assertEqual([link[0] for link in found.links.values()], [20, 30, 40])
        self.assertIn("taken as erlangs", self.imported(sample("triangle.txt")).warnings)

    def test_a_path_takes_the_first_modulation_that_reaches(self):
        found = self.imported(sample("line.json"), "--routes", DATA / "line-routes.json", "--paths",
                              2, "--bit-rates", DATA / "line-rates.json", "--load", 6,
                              "--spectrum", "first-fit")
        self.assertEqual(found.routes["0 to 2 at 100 Gbps"], [["0-2"], ["0-1", "1-2"]])
        self.assertEqual(found.widths["0 to 2 at 100 Gbps"], [4, 2])
        self.assertIn("no modulation of 400 Gbps reaches lose all such calls: 2 of 3",
                      found.warnings)
        rows = self.rows("solve", self.write(found.text), "--exact")
        lost = [float(row_of(rows, f"{pair} at 400 Gbps")["exact"])
                for pair in ("0 to 1", "0 to 2", "1 to 2")]
        self.assertLess(lost[0], 0.6)
        self.assertEqual(lost[1:], [1, 1])

    def test_traffic_as_a_matrix_or_a_list(self):
        listed = ('Source;Target;Load (erl)\nBern;Zürich;4\nBern;Zürich;0,5\nZürich;Bern;2,5\n'
                  f'Bern;Chur;1\n{GALLEN};Chur;2\n')
        for traffic in (sample("square-traffic.csv"), listed,
                        sample("square-traffic.csv", "Bern,0", "Bern,-")):
            found = self.imported(sample("square.csv"), "--traffic", self.write(traffic, "t.csv"))
            self.assertEqual(found.loads, {"Bern to Zürich": 4.5, "Bern to Chur": 1,
                                           "Zürich to Bern": 2.5, f"{GALLEN} to Chur": 2})

    def test_one_link_gives_erlangs_formula(self):
        found = self.imported("from,to\nA,B\n", "--capacity", 2, "--load", 2, "--bandwidths", "1")
        rows = self.rows("solve", self.write(found.text))
        self.assertAlmostEqual(float(row_of(rows, "A to B")["analytic"]), 0.4)

    def test_widths_make_groups_with_equal_loads(self):
        found = self.imported(sample("square.csv"), "--load", 36, "--bandwidths", "1, 4,8")
        self.assertEqual(list(found.loads.values()), [2] * 18)
        rows = self.rows("solve", self.write(found.text))
        losses = [float(row_of(rows, f"width {width}", "overall_call_congestion")["analytic"])
                  for width in (1, 4, 8)]
        self.assertEqual(losses, sorted(losses))

    def test_directions(self):
        for name, option, links in (("square.csv", "--directed", 4),
                                    ("square.csv", "--both-ways", 8),
                                    ("square.gml", "--directed", 8)):
            found = self.imported(sample(name), option, "--load", 12)
            self.assertEqual((len(found.links), len(found.loads)), (links, 12))
            self.assertEqual(found.capacities("Zürich to Bern"),
                             [[12, 14, 16]] if links == 4 else [[10]])


class OtherPrograms(ImportTest):
    """In each triangle, the way from A to C over B is shorter than the direct link."""

    @staticmethod
    def graphml(keys, data, nodes='<node id="A"/><node id="B"/><node id="C"/>', kind="undirected"):
        edges = "".join(f'<edge source="{start}" target="{end}">{own}</edge>\n'
                        for (start, end), own in zip(("AB", "BC", "AC"), data))
        return f'<graphml>{keys}<graph edgedefault="{kind}">{nodes}\n{edges}</graph></graphml>'

    def test_lengths_are_found_however_they_are_written(self):
        def data(key, value):
            return f'<data key="{key}">{value}</data>'

        for text in (
                self.graphml('<key id="i" for="edge" attr.name="weight" attr.type="long"/>'
                             '<key id="r" for="edge" attr.name="weight" attr.type="double"/>',
                             (data("i", 1), data("r", 1.5), data("i", 9))),
                self.graphml('<key id="k" for="all" attr.name="length"><default>1</default></key>',
                             ("", "", data("k", "\n 9\n"))),
                self.graphml("", (data("km", 1), data("km", "<![CDATA[1]]>"), data("km", 9))),
                'Creator "x" graph [ node [ id "0" label "A" ] node [ id 1 label "B" ]'
                ' node [ id 2 label "C" ] edge [ source "0" target 1 length 1.E-05 capacity "1G" ]'
                ' edge [ source 1 target 2 length 1. ] edge [ source 0 target 2 Length 9 ] ]',
                "# a b, km\nA B 1\nB  C 1\nA C 9\n", "u,v,length\nA,B,1\nB,C,1\nA,C,9\n",
                "A-End,Z-End,km,cap\nA,B,1,10G\n# C,D\nA-End,Z-End,km,cap\nB,C,NA,\nA,C,9,\n"):
            with self.subTest(text):
                found = self.imported(text, "--capacity", 5)
                self.assertEqual(list(found.links), ["A-B", "B-C", "A-C"])
                self.assertEqual(found.routes["A to C"], [["A-B", "B-C"]])

    def test_yed_keeps_names_in_the_drawing_and_marks_every_graph_as_directed(self):
        nodes = "".join(f'<node id="{name}"><data key="d6"><y:ShapeNode xmlns:y="y"><y:NodeLabel>'
                        f'{name} &amp;\nCo<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node>'
                        for name in "ABC")
        text = self.graphml("", ['<data key="cost">3</data>'] * 3, nodes, "directed")
        found = self.imported(text, "--capacity", 5)
        self.assertIn("A & Co-B & Co", found.links)
        self.assertIn("--both-ways", found.warnings)
        self.assertIn("cost is not read", found.warnings)
        self.assertEqual(len(self.imported(text, "--capacity", 5, "--both-ways").links), 6)

    def test_escapes_become_characters(self):
        gml = sample("square.gml", "Chur", "Gen&egrave;ve &#38; &quot;x&quot;")
        self.assertIn(r'Bern-Genève & \"x\"', self.imported(gml).links)
        text = self.graphml("", [""] * 3).replace('"A"', '"A&amp;"')
        self.assertIn("A&-B", self.imported(text, "--capacity", 5).links)

    def test_many_loops_hide_no_other_warning(self):
        loops = "".join(f"{node},{node},1\n" for node in range(12))
        found = self.imported(f"from,to,km\n{loops}0,1,1.200\n1,2,800\n", "--capacity", 5)
        for warning in "(12 links are like this)", "unreachable", "1.200 may have a decimal mark":
            self.assertIn(warning, found.warnings)

    def test_a_matrix_may_have_dashes_for_no_traffic(self):
        traffic = self.write("From/To,A,B\nA,x,2\nB,-,x\n", "t.csv")
        self.assertEqual(self.imported("from,to,cap\nA,B,5\n", "--traffic", traffic).loads,
                         {"A to B": 2})


@unittest.skipUnless("FLEX_NET_SIM" in os.environ, "set FLEX_NET_SIM to the folder of its files")
class FlexNetSim(ImportTest):
    def test_nsfnet_gives_its_blocking(self):
        folder = Path(os.environ["FLEX_NET_SIM"]).resolve()
        widths = "--bandwidths", "1,4,8,32,80", "--load", 100
        for paths, calls, blocking in (
                (1, widths, 0.11306), (3, widths, 0.07659),
                (3, ("--bit-rates", folder / "flex-rate.json", "--load", 200), 0.07139)):
            done = self.losslab("import", folder / "NSFNet.json", "--spectrum", "first-fit", *calls,
                                "--routes", folder / "NSFNet_routes.json", "--paths", paths)
            rows = self.rows("run", self.write(done.stdout))
            row = row_of(rows, "all", "overall_call_congestion")
            self.assertAlmostEqual(float(row["simulated"]), blocking, delta=0.01 * blocking)


class Paths(ImportTest):
    def test_paths_are_the_shortest_on_random_networks(self):
        def lengths_of_paths(node, goal, seen):
            if node == goal:
                return [0]
            return [length + rest for start, end, length in arcs
                    if start == node and end not in seen
                    for rest in lengths_of_paths(end, goal, seen | {end})]

        for seed in range(12):
            draw = random.Random(seed)
            edges = [(*draw.sample("ABCDEF", 2), draw.randint(0, 6)) for _ in range(11)]
            is_directed = seed % 2
            arcs = edges + [(end, start, length) for start, end, length in edges if not is_directed]
            text = "from,to,length,name\n" + "".join(
                f"{start},{end},{length},{place}\n"
                for place, (start, end, length) in enumerate(edges))
            found = self.imported(text, "--capacity", 5, "--paths", 4,
                                  *["--directed"] * is_directed)
            for start, end in itertools.permutations("ABCDEF", 2):
                routes = found.routes.get(f"{start} to {end}", [])
                if routes or is_directed:
                    lengths = [sum(edges[int(link)][2] for link in route) for route in routes]
                    self.assertEqual(lengths,
                                     sorted(lengths_of_paths(start, end, {start}))[:4], seed)
                    self.assertEqual(len(set(map(tuple, routes))), len(routes))

    def test_lengths_come_from_the_globe_and_else_from_hops(self):
        # Near the pole the way over it is the shorter, though on a flat map it is the longer.
        places = {"A": (0, 80), "B": (180, 80), "pole": (0, 90), "side": (90, 80)}
        nodes = "".join(f'node [ id {n} label "{name}" Longitude {x} Latitude {y} ]\n'
                        for n, (name, (x, y)) in enumerate(places.items()))
        edges = "".join(f"edge [ source {a} target {b} ]\n"
                        for a, b in ((0, 3), (3, 1), (0, 2), (2, 1)))
        found = self.imported(f"graph [\n{nodes}{edges}]", "--capacity", 5)
        self.assertEqual(found.routes["A to B"], [["A-pole", "B-pole"]])
        found = self.imported(re.sub(r" length \d+", "", sample("square.gml")))
        self.assertEqual(found.capacities("Bern to Chur"), [[16]])
        self.assertIn("by hops", found.text)

    def test_a_missing_length_is_the_mean_of_the_others(self):
        found = self.imported(sample("square.csv", "300", ""))
        self.assertIn("net:5: warning: links with no length", found.warnings)
        self.assertEqual(found.capacities("Bern to Chur"), [[16]])
        self.assertEqual(found.capacities("Zürich to Chur"), [[12, 14]])

    def test_unreachable_pairs(self):
        islands = "from,to,capacity\nA,B,5\nC,D,5\n"
        found = self.imported(islands, "--load", 4)
        self.assertEqual(found.loads, {"A to B": 2, "C to D": 2})
        self.assertIn("get no traffic: 4 of 6, such as 'A' to 'C'", found.warnings)
        traffic = self.write("from,to,load\nA,B,1\nA,D,1\n", "t.csv")
        rows = self.rows("run", self.write(self.imported(islands, "--traffic", traffic).text),
                         "--calls", 1000, "--set", "links.*.capacity=50")
        self.assertEqual(float(row_of(rows, "A to D")["simulated"]), 1)
        self.assertEqual(float(row_of(rows, "A to B")["simulated"]), 0)


class Names(ImportTest):
    def test_names_stay_text_and_apart(self):
        hostile = '"x""; }, /* `y` \\"'
        found = self.imported(f"from,to,name\n{hostile},B,all\nB,C\nB,C\nC,B\nC,C\n",
                              "--capacity", 9, "--paths", 3, "--load", 3)
        self.assertEqual(list(found.links), ["all (2)", "B-C", "B-C (2)", "C-B"])
        self.assertEqual(len(found.routes["B to C"]), 3)
        self.assertIn("net:6: warning: this link joins 'C' to itself", found.warnings)
        rows = self.rows("solve", self.write(found.text))
        self.assertTrue(math.isfinite(float(row_of(rows, 'x"; }, /* `y` \\ to B')["analytic"])))

    def test_traffic_finds_a_node_however_it_is_spelt(self):
        traffic = self.write("from,to,load\nBERN,Zu\u0308rich,2\n3,0,1\n", "t.csv")
        self.assertEqual(self.imported(sample("square.gml"), "--traffic", traffic).loads,
                         {"Bern to Zürich": 2, "Chur to Bern": 1})
        self.assertIn("'Bern' and 'bern' are two nodes",
                      self.imported(sample("square.csv", "Chur,Bern", "Chur,bern")).warnings)

    def test_a_label_that_is_another_nodes_id_means_the_label(self):
        network = sample("square.gml", '"Bern"', '"1"')
        found = self.imported(network, "--traffic", self.write("from,to,load\n1,Chur,2\n", "t.csv"))
        self.assertEqual(found.loads, {"1 to Chur": 2})
        self.write("from,to,load\n0,1,2\n", "t.csv")
        self.losslab("import", "net", "--traffic", "t.csv", code=2)

    def test_nodes_with_one_label_stay_two(self):
        found = self.imported(sample("square.gml", "Chur", "Bern"))
        self.assertEqual(found.links["Bern-Bern (2)"], (16, "Bern", "Bern (2)"))


class Faults(ImportTest):
    def refusal(self, text, *options):
        done = self.losslab("import", self.write(text, "net"), *options, code=2)
        self.assertEqual(done.stdout, "")
        return done.stderr

    def test_a_bad_network_gets_its_line_and_cause(self):
        for name, old, new, line, cause in (
                ("square.csv", ",80,", ",far,", 3, "far"),
                ("square.csv", ",80,", ",-80,", 3, "the length is -80"),
                ("square.csv", ",14", ",1.5", 4, "has capacity 1.5"),
                ("square.csv", "Chur,Bern", "Chur,", 5, "a node at each end"),
                ("square.gml", "target 2", "target 7", 9, "Unknown target"),
                ("square.gml", "id 2", "id 2 2", 6, "syntax error"),
                ("square.gml", " capacity 14", "", 10, "--capacity"),
                ("square.gml", "length 80", 'length "80 km"', 9, "not a plain number"),
                ("square.gml", "x 1", "a [ " * 99, 7, "deep"),
                ("square.graphml", 'target="c"', 'target="z"', 12, "'z', is no node's id"),
                ("square.graphml", "Zürich</data>", "Zürich", 8, "not valid XML"),
                ("square.graphml", 'source="c"', 'directed="true" source="c"', 13, "mixed"),
                ("triangle.txt", "( Oslo Tromso )", "( Oslo Tromsö )", 13, "mean 'Tromso'"),
                ("triangle.txt", "1 10.00", "1 ten", 18, "the demand's value"),
                ("triangle.txt", "( L1 ) )", "( L1 )", 20, "never closed"),
                ("line.json", '"dst": 2', '"dst": 9', 4, "no node '9'"),
                ("line.json", '2500, "slots": 8', '2500, "slots": {"C": 8}', 5, "bands"),
                ("line.json", '{"id": 1},', '{"id": 1}', 2, "not valid JSON")):
            with self.subTest(name=name, new=new):
                self.assertRegex(self.refusal(sample(name, old, new)), f"^net:{line}: .*{cause}")

    def test_a_bad_second_file_gets_its_line_and_cause(self):
        for network, option, name, old, new, line, cause in (
                ("line.json", "--routes", "line-routes.json", "[[1, 2]]", "[[1, 0, 2]]", 3,
                 "no link"),
                ("line.json", "--routes", "line-routes.json", "[[0, 2],", "[[0, 1],", 2,
                 "src to dst"),
                ("line.json", "--bit-rates", "line-rates.json", '"slots": 3', '"slots": 0', 2,
                 "16QAM"),
                ("square.csv", "--traffic", "square-traffic.csv", "\nChur", "\nCoire", 5,
                 "no node"),
                ("square.csv", "--traffic", "square-traffic.csv", "2.5", "-2.5", 3, "is -2.5")):
            with self.subTest(name=name, new=new):
                second = self.write(sample(name, old, new), "second")
                self.assertRegex(self.refusal(sample(network), option, second, "--paths", 2),
                                 f"second:{line}: .*{cause}")

    def test_a_table_of_another_shape_is_not_misread(self):
        for text, cause in (("0,1,1\n1,0,1\n1,1,0\n", "matrix"), (",A,B\nA,,4\nB,4,\n", "matrix"),
                            ("A B {'x': 1, 'y': 2}\nB C {'x': 1, 'y': 2}\n", "NetworkX")):
            self.assertRegex(self.refusal(text, "--capacity", 5), f"^net:1: .*{cause}")
        for text, cause in (("0,3,2\n3,0,1\n2,1,0\n", "needs a header"),
                            (",1,2,2\n1,0,4,5\n", "two columns"), (",9,2\n1,0,4\n", "no node '9'")):
            self.assertRegex(self.refusal("from,to,cap\n1,2,5\n2,3,5\n", "--traffic",
                                          self.write(text, "t.csv")), f"^t.csv:1: .*{cause}")

    def test_xml_reads_no_other_file(self):
        self.write("SECRET", "secret")
        self.write('<!ENTITY city SYSTEM "secret">', "outer.dtd")
        for doctype in '[<!ENTITY city SYSTEM "secret">]', 'SYSTEM "outer.dtd"':
            text = sample("square.graphml", "<graphml", f"<!DOCTYPE graphml {doctype}><graphml")
            self.assertNotIn("SECRET", self.refusal(text.replace("Bern", "&city;")))
        self.assertEqual(len(self.imported(text).links), 4)

    def test_limits_and_options(self):
        chain = "from,to\n" + "".join(f"{node},{node + 1}\n" for node in range(2000))
        self.assertIn("more than 2,000 nodes", self.refusal(chain, "--capacity", 1))
        self.assertIn("limit is 100,000", self.refusal(chain[:8000], "--capacity", 1, "--load", 1))
        for option, value in (("--paths", 0), ("--capacity", 2.5), ("--load", -1),
                              ("--bandwidths", "1,,2"), ("--bandwidths", "2,2"),
                              ("--spectrum", "x")):
            self.assertIn(option, self.refusal(sample("square.csv"), option, value))
        self.assertIn("empty", self.refusal(""))
        self.assertIn("--routes", self.refusal(sample("line-routes.json")))

    def test_other_commands_need_no_igraph(self):
        self.assertNotIn("igraph", subprocess.run(["ldd", LOSSLAB], capture_output=True,
                                                  text=True).stdout)
        alone = shutil.copy(LOSSLAB, self.folder)
        done = self.losslab("import", "net", program=alone, env={"PATH": str(self.folder)}, code=1)
        self.assertIn("igraph", done.stderr)

"""What the tests of figures share."""

from xml.etree import ElementTree

from support import ProgramTest

COLUMNS = "x simulated ci_low ci_high upper_bound analytic exact analytic_2".split()
ODD_NAMES = ["../../x_1`touch made`", "=φωνή <b>&amp; 50%s", "q\"' \\n @a {x^2}", "&#x41; ]]>"]


def quoted(text):
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


class FigureTest(ProgramTest):
    def draw(self, text, *options, command="solve", **more):
        self.out = self.folder / "out"
        return self.losslab(command, self.write(text), "--out", "out", "--overwrite", *options,
                            **more)

    def stems(self, extension="svg"):
        return sorted(path.stem for path in self.out.glob(f"*.{extension}"))

    def texts(self, stem):
        """Parsing also shows that the SVG is well formed."""
        found = ElementTree.parse(self.out / f"{stem}.svg").iter("{http://www.w3.org/2000/svg}text")
        return ["".join(text.itertext()).strip().replace("\u2060", "") for text in found]

    def series(self, stem):
        return [[dict(zip(COLUMNS, map(float, line.split())))
                 for line in block.splitlines() if not line.startswith("#")]
                for block in (self.out / f"{stem}.dat").read_text("utf-8").split("\n\n\n")]

    def is_log(self, stem):
        return "set logscale y" in (self.out / f"{stem}.gp").read_text("utf-8")

"""report.html, --format latex, and the committed results."""

import base64
import csv
import html
import importlib.util
import os
import re
import shutil
import subprocess
import unicodedata
import unittest

from support import LOSSLAB, PAPERS, ROOT, SWEEP, TWO_CLASSES, ProgramTest, erlang, row_of

ODD_TITLE = "<script>α_1 & `id` $x 5% #\"'{^~\\ ή 中</script>"
# The letters of Europe's Latin alphabets, and of Vietnamese.
LATIN = " ".join(chr(code) for codes in (range(0xC0, 0x180), range(0x218, 0x21C),
                                         range(0x1EA0, 0x1EFA)) for code in codes)


class Page(ProgramTest):
    def page(self, *arguments, out="out", **options):
        self.losslab(*arguments, "--out", out, **options)
        return (self.folder / out / "report.html").read_text("utf-8")

    def test_it_holds_everything_and_loads_nothing(self):
        page = self.page("run", self.write(SWEEP), "--calls", 2000, "--seed", 77,
                         "--set", f"title={ODD_TITLE}", "--set", "classes.video.reservation=1")
        images = [base64.b64decode(source[len("data:image/svg+xml;base64,"):], validate=True)
                  for source in re.findall(r'(?:src|href)="(.*?)"', page)]
        self.assertCountEqual(images, [p.read_bytes() for p in (self.folder / "out").glob("*.svg")])
        self.assertEqual(len(images), 4)
        self.assertNotIn("<script", page)
        version = self.losslab("--version").stdout.split()[1]
        with open(self.folder / "out/results.csv", encoding="utf-8") as file:
            row = row_of(list(csv.DictReader(file)), "video", point=6)
        for text in (f"<h1>{ODD_TITLE}</h1>", SWEEP, f"losslab {version}, seed 77",
                     "Approx. formula", f"{float(row['simulated']):#.5g}"):
            self.assertIn(text, html.unescape(page))

    def test_its_command_repeats_the_run(self):
        name = self.write(TWO_CLASSES, "-it's $a b\t.cfg")
        page = self.page("run", "--calls=1500", "--exact", "--set", f"title={ODD_TITLE}",
                         "--threads", 1, "./" + name)
        command = html.unescape(re.search(r'<pre id="command">(.*?)</pre>', page, re.S)[1])
        (self.folder / "losslab").symlink_to(LOSSLAB)
        subprocess.run(["sh", "-c", f"./{command} --threads 2 --out again"], cwd=self.folder,
                       check=True, capture_output=True)
        for file in set(os.listdir(self.folder / "out")) - {"results.journal"}:
            self.assertEqual((self.folder / "out" / file).read_bytes(),
                             (self.folder / "again" / file).read_bytes(), file)

    def test_a_long_table_says_that_it_is_cut(self):
        sweep = 'sweep = { key = "classes.1.load"; from = 1; to = 2; points = 1001; };'
        page = self.page("solve", "-", "--figures", "none", input=erlang(1, 2) + sweep)
        self.assertEqual(page.count("the first 1000 rows"), 3)
        self.assertIn("from standard input", page)


class Latex(ProgramTest):
    def latex(self, text, *options):
        return self.losslab("solve", self.write(text), "--format", "latex", *options).stdout

    def test_numbers_and_rules(self):
        text = self.latex(erlang(1, 10))
        self.assertRegex(text, r"(?s)\\toprule.*\\midrule.*\\bottomrule")
        self.assertIn(r"calls & Call congestion & $1.0138{\times}10^{-7}$ \\", text)

    def test_approximate_rows_are_marked_among_exact_ones(self):
        text = self.latex(TWO_CLASSES + 'sweep = { key = "classes.1.reservation"; '
                          'values = [0, 3]; };')
        self.assertRegex(text, r"\n0 & voice & \S+ &  \\\\")
        self.assertRegex(text, r"\n3 & voice & \S+ & a\b")
        self.assertIn("(a) the formula is approximate", text)

    def test_names_stay_text(self):
        text = self.latex(TWO_CLASSES, "--set", f"title={ODD_TITLE}", "--set", "classes.1.name=[a]")
        self.assertIn(r"$<$script$>$$\alpha$\_1 \& \`{}id\`{} {\char36}x 5\% \#", text)
        self.assertIn("\n{[}a{]} &", text)

    def test_latin_letters_need_no_package(self):
        def caption(title):
            text = self.latex(erlang(1, 2), "--set", f"title={title}")
            return re.search(r"\\caption\{(.*): Results", text)[1]

        in_t1 = r"{\fontencoding{T1}\selectfont%s}"
        self.assertEqual(caption("ą ę ș ț Þ ð ï").split(),
                         [in_t1 % r"\k{a}", in_t1 % r"\k{e}", r"\textcommabelow{s}",
                          r"\textcommabelow{t}", in_t1 % r"\TH", in_t1 % r"\dh", r'\"{\i}'])
        self.assertRegex(caption(LATIN), r"\A[ -~]*\Z")
        self.assertNotIn("losslabchar", caption(LATIN))
        self.assertEqual(caption(unicodedata.normalize("NFD", "Łódź Iași Hà Nội")),
                         caption("Łódź Iași Hà Nội"))

    @unittest.skipUnless(shutil.which("pdflatex"), "needs pdflatex")
    def test_it_compiles(self):
        codes = [*range(0x21, 0x7F), *range(0xA1, 0x180), *range(0x386, 0x3CF)]
        letters = " ".join(map(chr, codes))
        text = self.latex(TWO_CLASSES, "--set", f"title={ODD_TITLE} {letters} {LATIN} – “ ≤ ∞ ₁")
        text += self.latex(erlang(1, 2) + 'sweep = { key = "classes.1.load"; from = 1; to = 2; '
                           'points = 150; };', "--set", "classes.1.name=" + "*wide_" * 20)
        self.assertEqual(text.count(" & {*}wide"), 300)
        self.write(r"\documentclass{article}\usepackage{booktabs,graphicx}\begin{document}"
                   + text + r"\end{document}", "paper.tex")
        done = subprocess.run(["pdflatex", "-draftmode", "-halt-on-error", "paper.tex"],
                              cwd=self.folder, capture_output=True, stdin=subprocess.DEVNULL)
        self.assertEqual(done.returncode, 0, done.stdout[-1000:])


class CommittedResults(ProgramTest):
    """After a failure here, `make reproduce` brings results/ up to date."""

    def test_they_match_the_formulas(self):
        for paper in ("retrials", "reservation", "finite-source"):
            with open(ROOT / "results" / paper / "results.csv", encoding="utf-8") as file:
                committed = list(csv.DictReader(file))
            has_small_chain = paper == "finite-source"
            fresh = self.rows("solve", PAPERS / f"{paper}.cfg", *["--exact"] * has_small_chain)
            self.assertEqual(len(committed), len(fresh))
            for old, new in zip(committed, fresh):
                for column in ["point", "subject", "measure", "method", *list(new)[11:]]:
                    self.assertEqual(old[column], new[column])
                for column in ["analytic"] + ["exact"] * has_small_chain:
                    self.assertAlmostEqual(float(old[column] or -1) / float(new[column] or -1), 1,
                                           7, (paper, old))

    def test_the_readme_matches_them(self):
        spec = importlib.util.spec_from_file_location("reproduce", ROOT / "scripts/reproduce.py")
        reproduce = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(reproduce)
        readme = (ROOT / "results/README.md").read_text("utf-8")
        self.assertEqual(readme, reproduce.updated_readme())
        shown = [ROOT / "results" / name for name in re.findall(r"\((\S+\.svg)\)", readme)]
        self.assertCountEqual(shown, (ROOT / "results").glob("*/*.svg"))
        self.assertEqual(sum(path.name.startswith("fig") for path in shown), 13)


if __name__ == "__main__":
    unittest.main()

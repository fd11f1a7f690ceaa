"""The report and its figures, as headless Chromium lays them out."""

import html
import json
import os
import re
import shutil
import unittest

from drawings import FigureTest
from support import ROOT, long_test

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update", "--dump-dom",
         *["--no-sandbox"] * (os.geteuid() == 0)]
FIELD = ROOT / "tests" / "data" / "field"
TITLE = '<img src=x onerror="document.title=1"><script>document.title=1</script>'

# The report allows no script, so it is examined from a page around it. A text's box is as high as
# its font, which is more than its letters, so the boxes of two lines may share a few pixels.
PROBE = """<pre id="found"></pre><script>
const SLACK = 3;
function examine(holder) {
  const frame = holder.querySelector("svg").getBoundingClientRect(), faults = [];
  const texts = [...holder.querySelectorAll("text")].filter(text => text.textContent.trim())
    .map(text => ({words: text.textContent.trim(), box: text.getBoundingClientRect()}));
  const markers = [...holder.querySelectorAll("use")]
    .map(marker => ({words: "a marker", box: marker.getBoundingClientRect()}));
  texts.forEach(({words, box}, place) => {
    if (box.left < frame.left || box.right > frame.right || box.top < frame.top - SLACK ||
        box.bottom > frame.bottom + SLACK)
      faults.push(`cut off: ${words}`);
    for (const {words: others, box: other} of [...texts.slice(0, place), ...markers])
      if (Math.min(box.right, other.right) - Math.max(box.left, other.left) > SLACK &&
          Math.min(box.bottom, other.bottom) - Math.max(box.top, other.top) > SLACK)
        faults.push(`${words} lies over ${others}`);
  });
  return {name: holder.id, texts: texts.length, faults};
}
onload = () => {
  const page = document.querySelector("iframe").contentDocument, top = page.documentElement;
  document.getElementById("found").textContent = JSON.stringify({
    figures: [...document.querySelectorAll("div")].map(examine),
    titles: [page.title, page.querySelector("h1").textContent],
    widths: [...page.images].map(image => image.naturalWidth),
    cells: [...page.querySelectorAll("td")].map(cell => cell.textContent),
    overflow: top.scrollWidth - top.clientWidth});
};
</script>"""


class Browser(FigureTest):
    def draw_field(self, name, *options):
        self.out = self.folder / name
        self.losslab("run", FIELD / f"{name}.cfg", "--out", name, "--calls", 500,
                     "--replications", 2, "--threads", 1, *options)

    def look(self, report):
        page = (self.folder / report).read_text("utf-8")
        body = f'<meta charset="utf-8"><iframe width="600" srcdoc="{html.escape(page)}"></iframe>'
        for path in sorted(self.folder.glob("*/*.svg")):
            image = path.read_text("utf-8")
            body += f'<div id="{path.parent.name}/{path.name}">{image[image.index("<svg"):]}</div>'
        probe = self.folder / self.write(body + PROBE, "probe.html")
        done = self.losslab(*FLAGS, f"--user-data-dir={self.folder / 'profile'}", probe.as_uri(),
                            program=CHROMIUM)
        return json.loads(html.unescape(re.search('<pre id="found">(.*?)</pre>', done.stdout)[1]))

    def expect_distinct_labels(self):
        self.draw_field("alike-names")
        self.assertLessEqual({"mobile", "roaming"}, set(self.texts("call_congestion")))
        self.draw_field("long-legend")
        legend = [text for text in self.texts("all") if ", C = " in text]
        self.assertEqual(len(set(legend)), 8)
        self.assertEqual(sum("standard" in text for text in legend), 4)

    @long_test
    def test_labels_differ_nothing_overlaps_and_the_report_loads(self):
        self.expect_distinct_labels()
        if not CHROMIUM:
            self.skipTest("needs Chromium")
        self.draw_field("two-policies", "--baseline", "t=0", "--method", "recursion,refined")
        self.draw_field("mesh", "--set", f"title={TITLE}", "--method", "reduced-load")
        found = self.look("mesh/report.html")
        self.assertGreater(len(found["figures"]), 20)
        for figure in found["figures"]:
            self.assertGreater(figure["texts"], 8, figure["name"])
            self.assertEqual(figure["faults"], [], figure["name"])
        self.assertEqual(found["titles"], [TITLE, TITLE])
        self.assertEqual(len(found["widths"]), len(self.stems()))
        self.assertGreater(min(found["widths"]), 0)
        self.assertEqual(found["cells"][0], "all")
        self.assertEqual(found["overflow"], 0)


if __name__ == "__main__":
    unittest.main()

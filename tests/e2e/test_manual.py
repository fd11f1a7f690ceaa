"""The README's and the tutorial's commands run, and print what those pages show."""

import os
import re
from pathlib import Path

from support import LOSSLAB, ROOT, ProgramTest, long_test

BLOCK = re.compile(r"```sh\n(.*?)```\n(?:\n```text\n(.*?)```)?", re.DOTALL)
# The targets build and test the project, so here they only have to exist.
PRELUDE = 'make() { MAKEFLAGS= command make -C "$ROOT" -np 2>&1 | grep -c "^$1:"; }\n'


class Manual(ProgramTest):
    def follow(self, page):
        (self.folder / "build").symlink_to(Path(LOSSLAB).parent)
        for name in "configs", "examples":
            (self.folder / name).symlink_to(ROOT / name)
        environment = {**os.environ, "ROOT": str(ROOT),
                       "PATH": f"{self.folder / 'build'}:{os.environ['PATH']}"}
        blocks = BLOCK.findall((ROOT / page).read_text(encoding="utf-8"))
        self.assertGreaterEqual(len(blocks), 3)
        for commands, shown in blocks:
            done = self.losslab("-ec", PRELUDE + commands, program="sh", env=environment)
            self.assertIn(shown, done.stdout)

    def test_readme(self):
        self.follow("README.md")

    @long_test
    def test_tutorial(self):
        self.follow("docs/tutorial.md")

    @long_test
    def test_guide_to_policies(self):
        self.follow("docs/policies.md")

    @long_test
    def test_guide_to_networks(self):
        self.follow("docs/networks.md")

    def test_dimensioning(self):
        self.follow("docs/dimensioning.md")

    @long_test
    def test_checking_an_approximation(self):
        self.follow("docs/approximations.md")

    @long_test
    def test_guide_to_rare_events(self):
        self.follow("docs/rare-events.md")

    def test_links_lead_somewhere(self):
        for page in (ROOT / "README.md", ROOT / "results" / "README.md", *ROOT.glob("docs/*.md")):
            for target in re.findall(r"\]\(([^)#:]+)[^)]*\)", page.read_text(encoding="utf-8")):
                self.assertTrue((page.parent / target).exists(), f"{page.name} links to {target}")

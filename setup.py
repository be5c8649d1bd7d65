"""The build's one step that setup.cfg cannot state."""

from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py


class BuildWithDescription(build_py):
    """`evott entry` prints the manual's pages on the search, so an installed package needs them."""

    def run(self) -> None:
        super().run()
        if not self.editable_mode:
            for page in ("algorithm", "faculty-search", "general-search", "glossary", "tuning"):
                self.copy_file(f"docs/{page}.md", str(Path(self.build_lib, "evott", "campaign")))


setup(cmdclass={"build_py": BuildWithDescription})

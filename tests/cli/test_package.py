"""The project as a whole: its shape, its packaging and its manual."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import evott
from evott.cli.program import COMMANDS
from tests.support import ROOT, SMALL, cli


def test_the_public_names_exist_and_the_manual_has_them():
    manual = "".join(path.read_text() for path in (ROOT / "docs").glob("*.md"))
    for module in (evott, evott.analysis):
        for name in module.__all__:
            assert callable(getattr(module, name))
            assert name in manual
    for command in COMMANDS:
        assert "Usage" in cli(command, "--help").stdout
        assert f"evott {command}" in manual


def test_the_manuals_links_lead_somewhere():
    for page in (*ROOT.glob("*.md"), *ROOT.glob("*/README.md"), *ROOT.glob("docs/*.md")):
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), (page, target)


def test_the_tutorial_runs_with_a_smaller_budget(tmp_path):
    blocks = re.findall(r"```sh\n(.*?)```", (ROOT / "docs/tutorial.md").read_text(), re.DOTALL)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    script = (
        "\n".join(blocks)
        .replace("trial cheaper.py", "trial cheaper.py --seeds 1 --generations 9")
        .replace("600 --seeds 1-3", "30 --seeds 1")
    )
    done = subprocess.run(
        ["bash", "-ec", script],
        cwd=tmp_path,
        env={**os.environ, "PATH": path},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    assert re.search("On these instances, cheaper.py .*voting", done.stdout)
    assert "The replay is identical." in done.stdout
    assert "<svg" in (tmp_path / "runs/cheaper.html").read_text()
    assert (tmp_path / "arms.png").read_bytes().startswith(b"\x89PNG")


def test_a_built_wheel_solves_outside_the_checkout(tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    shutil.copytree(
        ROOT,
        source,
        symlinks=True,
        ignore=shutil.ignore_patterns(".*", "__pycache__", "*.egg-info", "tests", "competition*"),
    )
    subprocess.run(
        [sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, source],
        check=True,
        capture_output=True,
    )
    shutil.unpack_archive(next(tmp_path.glob("*.whl")), site, "zip")
    shutil.rmtree(source)
    assert all(
        (site / "evott" / name).is_file()
        for name in (
            "campaign/algorithm.md",
            "campaign/faculty-search.md",
            "campaign/general-search.md",
            "analysis/report.html",
            "formats/exports/page.html",
        )
    )
    script = (
        "import evott, sys; print(evott.__file__, "
        "evott.solve(evott.read(sys.argv[1]), generations=3).feasible)"
    )
    said = subprocess.check_output([sys.executable, "-c", script, SMALL], cwd=site, text=True)
    assert said.split() == [str(site / "evott/__init__.py"), "True"]

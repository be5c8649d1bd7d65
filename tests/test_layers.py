"""Imports point one way: between the layers, and between the entries of every folder."""

import ast
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter

import pytest

from tests.support import ROOT

LAYERS = [
    *("environment", "version"),
    *("model", "explain", "changes", "formats", "kernels", "search", "plugins", "evolution"),
    *("runs", "analysis", "campaign", "cli"),
    *("__init__", "__main__"),
]
# The built-in crossovers are written as a user's would be, against the public names.
EXCEPTIONS = {(("evolution", "operators", "crossover"), ("__init__",))}


def imports_in(package):
    """Pairs of modules, each as its path in the package. Where an import stands does not matter."""
    paths = {
        path.relative_to(package).with_suffix("").parts: path for path in package.rglob("*.py")
    }
    for importer, path in sorted(paths.items()):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            for top, *parts in names_imported(node, (package.name, *importer)):
                if top == package.name:
                    yield importer, module_of(tuple(parts), paths)


def names_imported(node, importer):
    if isinstance(node, ast.Import):
        return [alias.name.split(".") for alias in node.names]
    if isinstance(node, ast.ImportFrom):
        base = [*importer[: -node.level], *(node.module.split(".") if node.module else ())]
        return [[*base, alias.name] for alias in node.names]
    return []


def module_of(name, modules):
    """The name itself, or else the module that defines it."""
    found = [module for module in (name, (*name, "__init__")) if module in modules]
    return found[0] if found else module_of(name[:-1], modules)


def may_import(layer, module):
    other = module[0]
    if layer == "kernels":  # which compile the costs' definitions
        return other in ("kernels", "environment") or module[:2] == ("model", "rules")
    return LAYERS.index(other) <= LAYERS.index(layer) and (layer, other) != ("evolution", "kernels")


def against_the_layers(imports):
    return [
        f"{'.'.join(importer)} imports {'.'.join(imported)}"
        for importer, imported in imports
        if not may_import(importer[0], imported)
    ]


def cycles(imports):
    """For each folder that has any, the entries on one cycle."""
    graphs, found = defaultdict(lambda: defaultdict(set)), {}
    for importer, imported in imports:
        for depth, (ours, theirs) in enumerate(zip(importer, imported, strict=False)):
            if ours != theirs:
                graphs["/".join(importer[:depth])][ours].add(theirs)
                break
    for folder, graph in graphs.items():
        try:
            TopologicalSorter(graph).prepare()
        except CycleError as error:
            found[folder] = set(error.args[1])
    return found


@pytest.fixture(scope="module")
def imports():
    found = set(imports_in(ROOT / "evott"))
    assert found >= EXCEPTIONS
    return sorted(found - EXCEPTIONS)


def test_imports_follow_the_order_of_the_layers(imports):
    assert {module[0] for pair in imports for module in pair} == set(LAYERS)
    assert against_the_layers(imports) == []


def test_no_folder_has_a_cycle_among_its_entries(imports):
    assert cycles(imports) == {}


def written(tmp_path, sources):
    for name, source in {"__init__": "", **sources}.items():
        path = tmp_path / "evott" / f"{name}.py"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(source)
    return list(imports_in(tmp_path / "evott"))


@pytest.mark.parametrize(
    ("layer", "other", "source"),
    [
        ("changes", "formats", "import evott.formats.b"),
        ("changes", "formats", "def later():\n    from evott.formats import b"),
        ("changes", "formats", "if TYPE_CHECKING:\n    from evott.formats.b import Name"),
        ("changes", "formats", "from ..formats import b"),
        ("kernels", "model", "from evott.model import b"),
        ("evolution", "kernels", "from evott.kernels import b"),
    ],
)
def test_an_import_against_the_layers_is_found(layer, other, source, tmp_path):
    imports = written(tmp_path, {f"{layer}/a": source, f"{other}/b": ""})
    assert against_the_layers(imports) == [f"{layer}.a imports {other}.b"]


def test_a_cycle_is_found_though_no_files_form_one(tmp_path):
    sources = {
        "formats/deep/one/a": "from evott.formats.deep import middle",
        "formats/deep/middle": "def later():\n    from .two import a",
        "formats/deep/two/a": "from evott.formats.deep.one.b import name",
        "formats/deep/one/b": "",
    }
    assert cycles(written(tmp_path, sources)) == {"formats/deep": {"one", "middle", "two"}}

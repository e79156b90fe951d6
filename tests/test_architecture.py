import ast
import importlib
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
LAYERS = ["analytic", "geometry", "fem", "pipeline"]

PROMISED = {
    "analytic": """Analysis BacklashBudget Check Design InputError ModificationGoal ModificationStudy Requirement
        Sampling Sizing SolveError analyse budget_backlash change_design check_design match_teeth parse_design
        size_reducer study_modification""",
    "geometry": "build_assembly build_disk build_pin_ring export_cad",
    "fem": "ContactResult PinContact solve_position",
    "pipeline": """StudyResults SweepResults load_design load_results render_reports run_study run_sweep
        save_design save_results""",
}


def imports(layer):
    """The first name of everything that a package imports: another package's, or a library's."""
    for path in (ROOT / layer).rglob("*.py"):
        depth = len(path.relative_to(ROOT).parts)
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name.split(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and node.level in (0, depth):
                yield from (
                    [node.module.split(".")[0]] if node.module else (alias.name for alias in node.names)
                )


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_go_one_way(layer):
    found = set(imports(layer))
    assert not found & {"cyclofem", *LAYERS[LAYERS.index(layer) :]}
    if layer == "analytic":
        assert found - sys.stdlib_module_names == {"numpy", "scipy", "pydantic", "pydantic_core"}
    else:
        assert "analytic" in found
    if layer != "pipeline":
        assert not found & {"typer", "rich", "plotly", "matplotlib", "jinja2"}


@pytest.mark.parametrize("layer", LAYERS)
def test_the_public_names_are_those_promised(layer):
    package = importlib.import_module(f"cyclofem.{layer}")
    assert sorted(package.__all__) == PROMISED[layer].split()
    assert all(callable(getattr(package, name)) for name in package.__all__)

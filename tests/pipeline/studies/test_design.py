"""From a requirement to the folder, and what the other commands then say of it."""

import json

import pytest

from cyclofem.analytic import Brief, SolveError
from cyclofem.analytic.designer import uses
from cyclofem.pipeline import design_reducer, load_design, render_reports, run_study
from cyclofem.pipeline.studies import design as designing

SMALL = Brief(ratio=9, torque_nm=1.5, process="printed")
FLAGS = "design", "--ratio", 9, "--torque-nm", 1.5, "--process", "FDM"


def test_the_folder_is_whole_and_its_design_passes_afresh(cli_in_process, no_workers, tmp_path):
    proposal = json.loads(cli_in_process(*FLAGS, "--backlash-arcmin", 130, "-o", "made", "--json").stdout)
    folder = tmp_path / "made"
    files = ["design.html", "datasheet.html", "backlash.html", "proof/report.html", *proposal["files"]]
    assert {"cad/parts.csv", "cad/assembly.step", "drawings/housing-drawing.dxf"} < set(files)
    assert all((folder / name).stat().st_size for name in files)
    assert folder / "design.html" in render_reports(folder)

    sheet, budget = (
        json.loads(cli_in_process(name, "made/design.toml", "--json").stdout)
        for name in ("datasheet", "backlash")
    )
    assert sheet["ratio"] == 9
    assert sheet["rated_torque_nm"] >= 1.5
    assert sheet["life_h"] >= 6000
    assert sheet["backlash_arcmin"] <= budget["tolerances"]["limit_arcmin"] == 130
    assert budget["geometric"]["yield_fraction"]["value"] >= 0.99
    assert 1 <= run_study(load_design(folder / "design.toml"), tmp_path / "fe").verdict.drive.safety < 1.25

    first = (folder / "design.toml").read_text()
    assert "Resuming" in cli_in_process(*FLAGS, "--backlash-arcmin", 130, "-o", "made").stderr
    assert (folder / "design.toml").read_text() == first


def test_a_failed_proof_leads_to_a_design_that_passes(no_workers, monkeypatch, tmp_path):
    """The search is let past the limit of the flanks, which the proof then finds."""
    monkeypatch.setitem(uses.RESERVES, uses.FLANKS, 1.15)
    proposal = design_reducer(SMALL, tmp_path)
    assert proposal.proofs > 1
    assert all(row.met for row in proposal.outcomes)


def test_no_design_is_handed_over_unproven(no_workers, monkeypatch, tmp_path):
    monkeypatch.setitem(uses.RESERVES, uses.FLANKS, 1.15)
    monkeypatch.setattr(designing, "_MOST_PROOFS", 1)
    with pytest.raises(SolveError, match=r"fell short in: .*safety"):
        design_reducer(SMALL, tmp_path)
    assert not (tmp_path / "design.toml").exists()


def test_an_impossible_requirement_says_what_to_relax(cli_in_process, no_workers, tmp_path):
    said = cli_in_process(*FLAGS, "--outer-diameter-mm", 60, "-o", "made", status=2).stderr
    wider = float(said.partition("With --outer-diameter-mm ")[2].partition(",")[0])
    assert 80 < wider < 160
    assert not (tmp_path / "made" / "design.toml").exists()


def test_a_users_design_file_is_not_replaced(cli_in_process, tmp_path):
    (tmp_path / "design.toml").write_text("# mine\n")
    assert "--force" in cli_in_process(*FLAGS, "-o", ".", status=2).stderr
    assert (tmp_path / "design.toml").read_text() == "# mine\n"

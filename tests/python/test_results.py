"""Loading results, keeping them and showing them."""
import csv
import pickle
import shutil
from pathlib import Path

import pandas as pd
import pytest
from support import ROOT, program, study_of

import nashlag

BOTH = [{"type": "rpg"}, {"type": "gold"}]


@pytest.mark.parametrize("version", [1, 2])
def test_every_stored_format_opens_and_is_left_unchanged(version):
    shutil.copytree(ROOT / f"tests/data/format-{version}", "old")
    before = {file: file.stat().st_mtime_ns for file in Path("old").rglob("*")}
    results = nashlag.load("old")
    pd.testing.assert_frame_equal(results.runs, pd.read_csv("old/runs.csv"))
    assert set(results.cells.cell) == set(results.runs.cell)
    assert "equilibrium" in results.actions and results.actions.empty == (version == 1)
    assert "<img" in results._repr_html_()
    assert {file: file.stat().st_mtime_ns for file in Path("old").rglob("*")} == before


def test_a_folder_without_results_is_refused():
    with pytest.raises(ValueError, match="nowhere: holds no stored results"):
        nashlag.load("nowhere")


def test_a_shard_opens_with_its_own_runs():
    program("run", "study", "--shard", "1/2", "--out", "part", study=study_of(seeds=16))
    results = nashlag.load("part")
    assert len(results.runs) == 8
    assert "16 seeds" in results._repr_html_()


def test_results_outlive_their_folder_and_a_pickle():
    first = nashlag.run(study_of(methods=BOTH), out="out", report=False)
    nashlag.run(study_of(seeds=1), out="out", report=False)
    shutil.rmtree("out")
    copy = pickle.loads(pickle.dumps(first))
    assert len(copy.runs) == 10 and copy.runs.equals(first.runs)
    assert copy.tuned.empty and copy.claims.empty
    assert "gold" in repr(copy) and "<img" in copy._repr_html_()


def test_a_notebook_gets_the_ranking_and_the_reports_first_figure():
    results = nashlag.run(study_of(methods=BOTH), out="out")
    html, report = results._repr_html_(), Path("out/report.html").read_text()
    for start, end in [('<section class="Ranking">', "</section>"), ("<img ", "<figcaption>")]:
        assert html.split(start)[1].split(end)[0] == report.split(start)[1].split(end)[0]
    assert html.count("<img") == 1
    best = results.cells.method[results.cells.distance_median.idxmin()]
    assert ["1", best] in [line.split()[:2] for line in repr(results).splitlines()]


def test_labels_stay_text():
    labels = ["NA", "<script>alert(1)</script>"]
    results = nashlag.run(study_of(name="<i>", methods=[{"type": "rpg", "label": label} for label in labels],
                                   delays=[{"type": "none", "label": "007"}]))
    assert list(results.cells.method) == labels and set(results.runs.delay) == {"007"}
    assert "<script" not in results._repr_html_() and "<i>" not in results._repr_html_()


def test_labels_that_a_spreadsheet_would_compute_reach_pandas_as_written():
    labels = ["=1+1", "'=1+1", "''@a", "-x", "-1", "'-1", "'tis", " +a"]
    study = study_of(methods=[{"type": "rpg", "label": label} for label in labels],
                     claims=[{"says": "=so", "measure": "distance", "above": 0}])
    for results in (nashlag.run(study, out="out", report=False), nashlag.load("out")):
        assert list(results.cells.method) == labels and set(results.comparisons.method_b) == set(labels[1:])
        assert list(results.claims.claim) == ["=so"]
    assert ",'=1+1," in Path("out/runs.csv").read_text()


def test_numbers_are_read_exactly_and_with_no_option_that_pandas_deprecates(monkeypatch):
    read_csv, options = pd.read_csv, set()
    monkeypatch.setattr(pd, "read_csv", lambda file, **given: options.update(given) or read_csv(file, **given))
    results = nashlag.run(study_of(), out="out", report=False)
    with open("out/curves.csv") as file:
        assert list(results.curves["median"]) == [float(row["median"]) for row in csv.DictReader(file)]
    assert options and "float_precision" not in options


@pytest.mark.parametrize("mine", ["what,when\nbuy,now\n", "cell,seed,player,coordinate,action,average,equilibrium\n"])
def test_a_users_file_is_never_taken_for_a_table(mine):
    expected = nashlag.run(study_of()).actions
    Path("out").mkdir()
    Path("out/actions.csv").write_text(mine)
    assert nashlag.run(study_of(), out="out", report=False).actions.equals(expected)
    Path("out/players.csv").write_text("name\nsomeone\n")
    loaded = nashlag.load("out")
    assert loaded.actions.equals(expected) and len(loaded.players) == 15
    assert Path("out/actions.csv").read_text() == mine

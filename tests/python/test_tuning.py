import pytest

import nashlag
from support import Centred

STUDY = {"game": {"type": "cournot", "intercept": 2, "slope": 1, "costs": [0.2, 0.4], "capacity": 1},
         "iterations": 100, "seeds": 2, "tune": {"budget": 12, "seeds": 2}}


def searched(method, **keys):
    cells = nashlag.run(STUDY | {"methods": [{"type": method, **keys}]}).cells
    return {name: cells[name] for name in ("step.scale", "radius.scale", "method.rate") if cells[name].nunique() > 1}


def test_a_method_that_declares_nothing_is_searched_in_its_scales_and_a_study_adds_to_them():
    assert set(searched(Centred)) == {"step.scale", "radius.scale"}
    assert searched(Centred, rate={"search": [0, 0.5], "scale": "linear"})["method.rate"].between(0, 0.5).all()


def test_a_method_declares_its_axes_their_limits_and_its_source(tmp_path):
    class Declared(Centred):
        search_space = {"step.scale": {"search": [0.1, None]}, "rate": {"search": [0.5, 1], "scale": "linear"}}
        bibtex = "@misc{mine, title = {A <b> method}}"

    axes = searched(Declared)
    assert set(axes) == {"step.scale", "method.rate"}
    assert axes["step.scale"].min() >= 0.1 and axes["method.rate"].between(0.5, 1).all()
    nashlag.run(STUDY | {"methods": [Declared]}, out=tmp_path, report=True)
    assert "Declared~\\cite{mine}" in (tmp_path / "methods.tex").read_text()
    assert "A &lt;b&gt; method" in (tmp_path / "report.html").read_text()


def test_a_slip_in_a_declaration_is_named_and_a_parameter_may_have_the_name_of_one():
    class Slip(Centred):
        search_space = {"rat": {"search": [0, 1]}}

    class Older(Centred):
        parameters = {"rate": 0.9, "search_space": 2}

    with pytest.raises(ValueError, match='Slip.*search_space.*"rate"'):
        searched(Slip)
    assert set(searched(Older)) == {"step.scale", "radius.scale"}

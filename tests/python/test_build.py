"""What CMake makes of a user's flags and paths. Nothing is compiled."""
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT


def configure(*flags, source=ROOT, **environment):
    inherited = {name: value for name, value in os.environ.items() if name not in ("CXXFLAGS", "LDFLAGS")}
    parts = [f"-DNASHLAG_{part}=OFF" for part in ("MPI", "TESTS", "BENCHMARKS")]
    return subprocess.run(["cmake", "-S", source, "-B", "build", *parts, *flags], env=inherited | environment,
                          capture_output=True, text=True)


def levels():
    """The level of optimization that counts, for each unit."""
    units = json.loads(Path("build/compile_commands.json").read_text())
    return {Path(unit["file"]).name: [word for word in ["", *unit["command"].split()] if word[:2] in ("", "-O")][-1]
            for unit in units}


def test_our_level_of_optimization_gives_way_to_the_users():
    assert configure().returncode == 0
    assert levels()["slab_projection.cpp"] == "-O2"
    for flags, level in [(["-DCMAKE_CXX_FLAGS=-O3"], "-O3"),
                         (["-DCMAKE_CXX_FLAGS=", "-DCMAKE_CXX_FLAGS_RELEASE=-O3 -DNDEBUG"], "-O3"),
                         (["-DCMAKE_BUILD_TYPE=Debug"], "")]:
        assert configure(*flags).returncode == 0
        assert set(levels().values()) == {level}


@pytest.mark.parametrize("flags, environment, named", [
    ([], {"CXXFLAGS": "-g -ffast-math"}, "CMAKE_CXX_FLAGS holds -ffast-math"),
    ([], {"LDFLAGS": "-Ofast"}, "CMAKE_EXE_LINKER_FLAGS holds -Ofast"),
    (["-DCMAKE_CXX_FLAGS_RELEASE=-O2 -ffinite-math-only"], {}, "CMAKE_CXX_FLAGS_RELEASE holds -ffinite-math-only"),
])
def test_fast_math_is_refused(flags, environment, named):
    done = configure(*flags, **environment)
    assert done.returncode != 0 and named in " ".join(done.stderr.split())


def test_fast_math_is_refused_by_the_source_too():
    def preprocess(*flags):
        return subprocess.run(["c++", "-E", "-xc++", *flags, ROOT / "core/math/exact_arithmetic.h"],
                              capture_output=True, text=True)

    assert preprocess("-O3", "-fno-trapping-math", "-fno-math-errno").returncode == 0
    for flag in ("-ffast-math", "-Ofast", "-ffinite-math-only"):
        assert "needs exact IEEE arithmetic" in preprocess(flag).stderr


def test_pybind11_may_lie_in_a_folder_of_any_name():
    package = Path("my café's/pybind11").absolute()
    package.mkdir(parents=True)
    (package / "__init__.py").write_text("def get_cmake_dir():\n    return __path__[0]\n")
    (package / "__main__.py").write_text("import shlex, pybind11\nprint(shlex.quote(pybind11.get_cmake_dir()))\n")
    (package / "pybind11Config.cmake").write_text('message("this pybind11")\n')
    (package / "pybind11ConfigVersion.cmake").write_text("set(PACKAGE_VERSION_COMPATIBLE TRUE)\n")
    done = subprocess.run(["cmake", f"-DPython_EXECUTABLE={sys.executable}", "-P", ROOT / "cmake/pybind11.cmake"],
                          env=os.environ | {"PYTHONPATH": str(package.parent)}, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "this pybind11\n")

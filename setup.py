"""Has CMake build the extension of the Python package. CMAKE_ARGS adds to its flags."""
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent
NEEDS = ("nashlag could not be built. It needs the `build` and `python` packages that scripts/packages.txt lists; "
         "with apt, `scripts/install-packages build python pip` installs them.")


class BuildWithCMake(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        build = Path(self.build_temp).resolve()
        # The cache would name the interpreter and the temporary folders of an earlier pip.
        (build / "CMakeCache.txt").unlink(missing_ok=True)
        flags = ["-DNASHLAG_PYTHON=ON", f"-DPython_EXECUTABLE={sys.executable}",
                 *(f"-DNASHLAG_{part}=OFF" for part in ("MPI", "TESTS", "BENCHMARKS")),
                 *shlex.split(os.environ.get("CMAKE_ARGS", ""))]
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(len(os.sched_getaffinity(0)))
        try:
            subprocess.run(["cmake", "-S", ROOT, "-B", build, *flags], check=True)
            subprocess.run(["cmake", "--build", build, "--parallel", jobs, "--target", "nashlag_python"], check=True)
        except (OSError, subprocess.CalledProcessError) as fault:
            raise SystemExit(f"{fault}\n{NEEDS}") from None
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(build / "python" / "nashlag" / target.name, target)


setup(version=re.findall(r"project\(nashlag VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
      ext_modules=[Extension("nashlag._engine", sources=[])], cmdclass={"build_ext": BuildWithCMake},
      options={"build": {"build_base": "build-pip"}})

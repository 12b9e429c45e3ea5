"""Other commits of this repository, to measure beside the working tree."""
import shutil
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def find_commit(commit: str) -> str | None:
    """Its full name. None without the history, as in an archive of the source."""
    found = shutil.which("git") and subprocess.run(
        ["git", "-C", str(ROOT), "rev-parse", "--verify", "--quiet", f"{commit}^{{commit}}"],
        capture_output=True, text=True).stdout.strip()
    return found or None


def unpack_commit(commit: str, folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    archive = subprocess.run(["git", "-C", str(ROOT), "archive", commit], stdout=subprocess.PIPE, check=True).stdout
    subprocess.run(["tar", "-x", "-C", str(folder)], input=archive, check=True)


def build_release(commit: str, build: Path) -> Path | None:
    """That commit's program, built once."""
    found = find_commit(commit)
    if not found:
        print(f"No comparison with the release: git does not have the commit {commit} here.")
        return None
    source = build / f"release-{found[:12]}"
    program = source / "build" / "nashlag"
    if not program.exists():
        print(f"Building {commit} in {source}", flush=True)
        unpack_commit(found, source)
        subprocess.run(["make", "-C", str(source), "BUILD=build", "PACKAGES=0"], stdout=subprocess.DEVNULL, check=True)
    return program

"""Ctrl-C, threads, forks and exits. Each waits for an event, never for a time."""
import ctypes
import io
import re
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from support import ROOT, firms, game_of, program, script, study_of

import nashlag

# The first batch diverges and ends, and the other never does.
HALF_ENDLESS = """
    import os, signal, threading, time, warnings
    warnings.simplefilter("ignore")
    study = study_of(iterations=2e9, seeds=8, methods=[{{"type": "rpg", "step": {{"scale": 1e300}}}}, {method}],
                     points_per_decade=1)
    def interrupt():
        log = Path({out!r}, "nashlag-store/runs.log")
        while not (log.exists() and log.stat().st_size):
            time.sleep(0.01)
        os.kill(os.getpid(), signal.SIGINT)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt, daemon=True).start()
    try:
        nashlag.run(study, out={out!r}, threads={threads})
    except KeyboardInterrupt:
        print("interrupted")
    study["methods"].pop()
    try:
        nashlag.run(study, out={out!r}, report=False)
    except RuntimeError as fault:
        print(fault)
"""


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("method", ['{"type": "gold"}', "Residual"])
def test_ctrl_c_stops_with_finished_runs_stored(tmp_path, method, threads):
    done = script(HALF_ENDLESS.format(out=str(tmp_path), method=method, threads=threads))
    assert done.stdout == "interrupted\nevery run failed\n", done.stderr
    assert "stopped; finished runs are stored" in done.stderr and "0 runs to compute, 8 reused" in done.stderr


def interrupted_game():
    """Raises KeyboardInterrupt once, in the second batch."""
    batches = []

    def costs(x):
        is_second = len(x) == 8 and (x[4:] == x[0]).all() and (x[1:4] != x[0]).any()
        batches.extend([None] * int(is_second))
        if len(batches) == 5 and is_second:
            raise KeyboardInterrupt
        return firms(x)

    return game_of(costs, version=1)


@pytest.mark.parametrize("out", [None, "out"])
def test_the_same_call_goes_on(out):
    study = study_of(game=interrupted_game(), seeds=12)
    with pytest.raises(KeyboardInterrupt):
        nashlag.run(study, out)
    if out:
        with pytest.warns(UserWarning, match="lacks 4 runs"), pytest.raises(ValueError, match="was stopped"):
            nashlag.load(out)
    assert nashlag.run(study, out, report=False).manifest["runs_reused"] == 8


class Screen(io.StringIO):
    def isatty(self):
        return True

    def write(self, text):
        super().write(text)
        if "left" in text:
            raise KeyboardInterrupt


def test_a_terminal_shows_a_bar_and_has_it_wiped(monkeypatch):
    monkeypatch.setattr(sys, "stderr", Screen())
    with pytest.raises(KeyboardInterrupt):
        nashlag.run(study_of(iterations=2e9))
    assert re.search(r"\[ +\] +0%  0/5 runs, .* left\r +\rstopped", sys.stderr.getvalue())


def test_each_thread_keeps_its_own_state():
    local, starts = threading.local(), []

    def costs(x):
        if not hasattr(local, "simulator"):
            local.simulator = starts.append(threading.get_ident())
        return firms(x)

    nashlag.run(study_of(game=game_of(costs), seeds=64), threads=3)
    assert len(starts) == len(set(starts))
    starts.clear()
    nashlag.run(study_of(game=game_of(costs), seeds=64))
    assert not starts


def test_studies_run_side_by_side_and_after_a_fork():
    done = script("""
        import multiprocessing, multiprocessing.pool
        def distances(_):
            return list(nashlag.run(study_of(methods=[Residual], seeds=16), threads=2, quiet=True).runs.distance)
        first = distances(0)
        for kind in (multiprocessing.get_context("fork").Pool, multiprocessing.pool.ThreadPool):
            with kind(2) as pool:
                print(pool.map(distances, range(4)) == [first] * 4)
    """)
    assert done.stdout == "True\nTrue\n", done.stderr


def test_a_simulators_workers_do_not_keep_the_folder_locked(tmp_path):
    done = script(f"""
        import multiprocessing
        out, pools = Path({str(tmp_path / "out")!r}), []
        def costs(x):
            if out.exists() and not pools:
                pools.append(multiprocessing.get_context("fork").Pool(1))
            return firms(x)
        for _ in range(2):
            nashlag.run(study_of(game=game_of(costs)), out=out, report=False)
        print(len(pools))
        pools[0].terminate()
    """)
    assert done.stdout == "1\n", done.stderr


def test_the_interpreter_may_end_during_a_run():
    done = script("""
        import threading
        playing = threading.Event()
        class Endless(Residual):
            def start(self, position):
                playing.set()
        study = study_of(methods=[Endless], iterations=2e9)
        threading.Thread(target=nashlag.run, args=[study], kwargs={"threads": 2}, daemon=True).start()
        playing.wait()
    """)
    assert done.returncode == 0 and "Traceback" not in done.stderr, done.stderr


def test_the_module_is_the_command():
    for words in (["--version"], ["solve", "missing.json"], ["solve", ROOT / "experiments/games/kelly4.json"]):
        ours = subprocess.run([sys.executable, "-m", "nashlag", *words], capture_output=True, text=True)
        theirs = program(*words)
        assert (ours.returncode, ours.stdout, ours.stderr) == (theirs.returncode, theirs.stdout, theirs.stderr)
    assert program("--version").stdout == f"nashlag {nashlag.__version__}\n"


def test_the_stub_names_all_of_the_extension():
    stub = Path(nashlag.__file__).with_name("_engine.pyi").read_text()
    engine = vars(nashlag._engine)
    members = [name for value in engine.values() if isinstance(value, type) for name in vars(value)]
    assert sorted(re.findall(r"(?:def|class) ([^_]\w*)", stub)) == sorted(
        name for name in [*engine, *members] if not name.startswith("_"))


def test_a_child_may_be_forked_after_others_have_used_openmp():
    done = script("""
        import ctypes, multiprocessing
        idle = ctypes.CFUNCTYPE(None, ctypes.c_void_p)(lambda _: None)
        ctypes.CDLL("libgomp.so.1").GOMP_parallel(idle, None, 2, 0)
        def distances(threads):
            return list(nashlag.run(study_of(seeds=16), threads=threads, quiet=True).runs.distance)
        with multiprocessing.get_context("fork").Pool(1) as pool:
            print(pool.map_async(distances, [1, 2]).get(60) == [distances(2)] * 2)
    """)
    assert done.stdout == "True\n", done.stderr


def test_one_thread_leaves_a_simulator_its_own_openmp():
    openmp, levels = ctypes.CDLL("libgomp.so.1"), set()
    nashlag.run(study_of(game=game_of(lambda x: levels.add(openmp.omp_get_level()) or firms(x))))
    assert levels == {0}


def test_a_warning_points_at_the_callers_line():
    with pytest.warns(UserWarning, match="search was quick") as caught:
        nashlag.solve(game_of(search="quick"))
    assert caught[0].filename == __file__

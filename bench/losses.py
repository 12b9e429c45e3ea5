"""What the Nash gap, the regret and the social cost add to the base."""
from typing import Iterator

from cases import SINGLE_LOSSES, UNIFORM, Figure, thermal
from timing import Json, Timer

LOSSES: Json = {"measures": ["nash_gap", "regret", "social_cost"]}


def loss_figures(timer: Timer, length: float) -> Iterator[Figure]:
    base = thermal(length, seeds=8)
    measured, plain = timer.in_turns((timer.program, base | LOSSES), (timer.program, base))
    yield Figure("the base with all three losses, over none", measured / plain)
    if timer.release:
        now, before = timer.in_turns((timer.program, base), (timer.release, base))
        yield Figure("the base with no loss, over the release", now / before)
    # The searches take about the same time however long the run is, so they weigh more in a shorter one.
    brief = thermal(length / 10)
    for name, keys in SINGLE_LOSSES.items():
        measured, plain = timer.in_turns((timer.program, brief | keys), (timer.program, brief))
        yield Figure(f"a tenth as long with {name}, over none", measured / plain)
    short, long = (timer.run_once(thermal(k, delay=UNIFORM, seeds=8) | LOSSES).megabytes for k in (length, 10 * length))
    yield Figure("memory of 10 times as long, with losses", long / short, f"{short:.0f} MB")

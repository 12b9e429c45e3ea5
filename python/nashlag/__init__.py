"""Bandit learning in continuous games with delayed feedback.

`run` a study, `load` its results again, or `solve` a game. `Game` and `Method` bring your own code into a study.
`Simulation` steps through one run, and `Player` is one learner for a real system. Only the names in `__all__` are
public.
"""
from . import _engine
from ._game import Game
from ._method import Feedback, Method, Round
from ._player import Player
from ._results import Results, load
from ._running import run
from ._simulation import Simulation
from ._solving import Solution, solve

__all__ = ["Feedback", "Game", "Method", "Player", "Results", "Round", "Simulation", "Solution", "load", "run", "solve"]
__version__ = _engine.version()

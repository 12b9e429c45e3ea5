"""Where the engine's messages and progress go during one call."""
from __future__ import annotations

import atexit
import contextlib
import os
import signal
import sys
import threading
import time
import warnings
from typing import Iterator

_PATIENT_SECONDS = 5
# How long Ctrl-C waits for the end of an iteration.
_GRACE_SECONDS = 1

_open: set[Console] = set()


class Console:
    """Messages go to standard error, unless `quiet`, and warnings to `warnings.warn`."""

    def __init__(self, quiet: bool = False) -> None:
        self._stream = None if quiet else sys.stderr
        self._bar_length = 0
        self._closed = threading.Event()
        self._exiting = False
        self._interrupt: threading.Timer | None = None
        self._began = time.monotonic()
        self._if_slow = ""
        self._told: set[str] = set()
        in_notebook = type(self._stream).__module__.startswith("ipykernel")
        self.draws_bar = in_notebook or bool(getattr(self._stream, "isatty", bool)())

    def __enter__(self) -> Console:
        self._closed.clear()
        _open.add(self)
        return self

    def __exit__(self, *exception: object) -> None:
        _open.discard(self)
        self._closed.set()
        self._write("")

    @contextlib.contextmanager
    def deferring_interrupts(self, wanted: bool) -> Iterator[None]:
        """Ctrl-C would be raised inside a user's code, where a run cannot be saved. So `check` raises it instead."""
        thread = threading.current_thread()
        if not wanted or thread is not threading.main_thread() \
                or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
            yield
            return

        def defer(*_: object) -> None:
            signal.signal(signal.SIGINT, signal.default_int_handler)
            self._interrupt = threading.Timer(_GRACE_SECONDS, signal.pthread_kill, [thread.ident, signal.SIGINT])
            self._interrupt.start()

        signal.signal(signal.SIGINT, defer)
        try:
            yield
            self._raise_interrupt()
        finally:
            signal.signal(signal.SIGINT, signal.default_int_handler)
            with contextlib.suppress(KeyboardInterrupt):
                self._raise_interrupt()

    def _raise_interrupt(self) -> None:
        timer, self._interrupt = self._interrupt, None
        if timer is not None:
            timer.cancel()
            raise KeyboardInterrupt

    def tell(self, message: str) -> None:
        self._if_slow = ""
        self._write(message + "\n")

    def tell_once(self, topic: str, message: str) -> None:
        if topic not in self._told:
            self._told.add(topic)
            self._write(message + "\n")

    def tell_if_slow(self, message: str) -> None:
        """Unless the engine has something to tell first."""
        self._if_slow = message

    def warn(self, message: str) -> None:
        self._write("")
        frame, level = sys._getframe(), 1
        while frame.f_back is not None and str(frame.f_globals.get("__name__")).startswith("nashlag."):
            frame, level = frame.f_back, level + 1
        warnings.warn(message, stacklevel=level)

    def advance(self, line: str) -> None:
        self._write(line if self.draws_bar else line + "\n", self.draws_bar)

    def check(self) -> None:
        """The engine calls it often, and stops if it raises."""
        if self._exiting:
            raise SystemExit
        self._raise_interrupt()
        if self._if_slow and time.monotonic() > self._began + _PATIENT_SECONDS:
            self.tell(self._if_slow)

    def stop(self) -> None:
        self._exiting = True
        self._closed.wait()

    def _write(self, text: str, is_bar: bool = False) -> None:
        wipe = "\r" + " " * self._bar_length + "\r" if self._bar_length > 0 else ""
        self._bar_length = len(text) if is_bar else 0
        if self._stream is not None and (wipe or text):
            self._stream.write(wipe + text)
            self._stream.flush()


@atexit.register
def _stop_daemons() -> None:
    """A thread that is in the engine when the interpreter ends would abort the process."""
    for console in list(_open):
        console.stop()


os.register_at_fork(after_in_child=_open.clear)

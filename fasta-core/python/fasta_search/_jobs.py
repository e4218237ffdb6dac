"""Waits for work that runs on other threads."""

import sys
import warnings
from collections.abc import Callable
from typing import Any

from . import _native
from ._errors import Note

Progress = Callable[[float], object]


def _warn(note: str) -> None:
    """Warns at the line that called this package."""
    level = 1
    frame = sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(note, Note, stacklevel=level)


class Job:
    """An iterator over a job's values. Any exception while it waits stops the job."""

    def __init__(self, native: _native.Job, progress: Progress | None = None) -> None:
        self._native = native
        self._progress = progress
        self._share = 0.0

    def __iter__(self) -> "Job":
        return self

    def __next__(self) -> Any:
        try:
            while True:
                event, content = self._native.poll()
                if event == "closed":
                    raise StopIteration
                self._report(1.0 if event == "done" else self._native.share())
                if event == "value":
                    return content
                if event == "note":
                    _warn(content)
        except BaseException:
            self.close()
            raise

    def _report(self, share: float) -> None:
        if self._progress is not None and share != self._share:
            self._share = share
            self._progress(share)

    def only_value(self) -> Any:
        [value] = self
        return value

    def close(self) -> None:
        self._native.close()

"""Exceptions and warnings."""

import os
import re


class InputError(ValueError):
    """A file or a sequence is damaged, or holds something other than it should."""

    file: str | None = None
    """The file at fault. Sequences in memory go by their argument, such as `<queries>`."""
    line: int | None = None
    """The line of that file, from 1."""
    record: str | None = None
    """The id of the record at fault."""


class Note(UserWarning):
    """What the command would print as a note, such as that empty records were skipped."""


def of_input(
    text: str, cause: str, file: str | None, line: int | None, record: str | None
) -> Exception:
    """The exception for an input error of the core: an `OSError` if the system refused a file."""
    if system := re.search(r"^cannot .*\(os error (\d+)\)$", cause):
        number = int(system[1])
        return OSError(number, os.strerror(number), file)
    error = InputError(text)
    error.file, error.line, error.record = file, line, record
    return error

"""The `fasta` command."""

import signal
import sys

from . import _native


def main() -> int:
    """Runs the command, with the signals that Python took over as an executable would have them."""
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    if hasattr(signal, "SIGXFSZ"):
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    return _native.command(sys.argv)

"""The command line."""

import io
import os
import sys
from contextlib import ExitStack

from bim_gusset.batch.exit_codes import EXIT_UNUSABLE
from bim_gusset.common.text_safety import printable
from bim_gusset.errors import InputError


def main() -> None:
    """Run the command. Exit code 1 is kept for items that fail, so every error ends with 2."""
    # The matrices here are tiny: threads would only slow them down.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Redirected output on Windows defaults to a code page without Greek letters.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    try:
        _run()
    except Exception as error:
        if os.environ.get("BIM_GUSSET_DEBUG"):
            raise
        print(
            f"error: {printable(str(error if isinstance(error, InputError) else InputError.unexpected(error)))}",
            file=sys.stderr,
        )
        sys.exit(EXIT_UNUSABLE)


def _run() -> None:
    with ExitStack() as stack:
        if sys.argv[1:2] == ["audit"] and "--help" not in sys.argv:
            from bim_gusset.batch.process import one_started_ahead

            stack.enter_context(one_started_ahead())
        from bim_gusset.cli.commands import app

        app(prog_name="bim-gusset")

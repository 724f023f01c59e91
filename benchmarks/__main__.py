"""Prints a line a figure. The status is 1 if one misses its goal."""

import argparse
import sys
import tempfile
from pathlib import Path

from benchmarks import classroom, headless, kernel, release, soaks, window

BENCHMARKS = {
    each.__name__: each
    for each in (
        kernel.loop,
        kernel.stages,
        release.release,
        release.launches,
        window.window,
        headless.telemetry,
        headless.memory,
        headless.rewinding,
        headless.recording,
        headless.seeker,
        headless.link,
        headless.catalogue,
        headless.campaign,
        classroom.classroom,
    )
}
SOAKS = {each.__name__: each for each in (soaks.random_input, soaks.month)}  # too long to run unasked


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("--only", nargs="+", choices=[*BENCHMARKS, *SOAKS], default=list(BENCHMARKS))
    parser.add_argument("--basilisk-python", default=sys.executable, help="one that has bsk and pygeomag")
    options, missed = parser.parse_args(), False
    for name in options.only:
        with tempfile.TemporaryDirectory() as folder:
            for each in (BENCHMARKS | SOAKS)[name](options, Path(folder)):
                goal = f"at least {each.least:g}" if each.least else f"at most {each.most:g}" if each.most else ""
                print(f"{each.name:66} {each.value:8.4g}  {goal}{'  MISSED' * each.is_missed}", flush=True)
                missed |= each.is_missed
    return int(missed)


sys.exit(main())

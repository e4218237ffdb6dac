"""Where the time of the `uniprot` workload goes, by `perf`: `profile_run.py BINARY [OPTION...]`."""

import re
import sys
from collections import defaultdict

import workloads as data
from workloads import run, work_file

# The first pattern that a function's name matches gives its stage.
STAGES = {
    "scan": "planes::|word_lists::|neighbours::|prefilter::words::",
    "segments around seeds": "seed_scores::|seed_filter::|seeded::|select::",
    "band": "band::",
    "Smith-Waterman and every diagonal, in lanes": "across::|dense::|lane_set::|diagonals::",
    "Smith-Waterman in stripes, and traceback": "align::",
    "runs and join": "method::|classic::",
    "statistics": "stats::|libm::|chance::",
    "reading and layout": "input::|library::|layout::|chunk::|memchr",
    "output": "report::|results::|fmt::",
    "prediction, allocation, copying and the rest": "",
}


def main() -> None:
    samples = work_file("perf.data")
    run(
        "perf",
        "record",
        "-q",
        "-o",
        samples,
        sys.argv[1],
        "search",
        *data.uniprot(),
        "-m",
        8,
        *sys.argv[2:],
    )
    shares: dict[str, float] = defaultdict(float)
    for share, name in re.findall(
        r"^ *([\d.]+)% +(.*)",
        run("perf", "report", "-i", samples, "--stdio", "-F", "overhead,sym"),
        re.M,
    ):
        shares[next(stage for stage, pattern in STAGES.items() if re.search(pattern, name))] += (
            float(share)
        )
    for stage in STAGES:
        print(f"| {stage} | {shares[stage]:.0f}% |")


if __name__ == "__main__":
    main()

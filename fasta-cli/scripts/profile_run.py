"""Where the time of the `uniprot` workload goes, by `perf`: `profile_run.py BINARY [OPTION...]`."""

import re
import sys
from collections import defaultdict

import workloads as data
from workloads import run, work_file

# The first pattern that a function's name matches gives its stage.
STAGES = {
    "scan": "planes::|word_lists::|neighbours::",
    "windows of seeds": "rescore::|sieve::|gates::",
    "band": "band::",
    "Smith-Waterman and every diagonal, in lanes": "batch::|lane_set::",
    "Smith-Waterman in stripes, and traceback": "striped::|traceback::|aligner::",
    "runs and join": "heuristic::|reference::",
    "statistics": "stats::|libm::|chance::",
    "reading and layout": "input::|library::|layout::|part::|memchr",
    "output": "report::|alignment::|fmt::",
    "allocation, copying and the rest": "",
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

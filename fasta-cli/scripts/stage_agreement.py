"""How often our init1, initn and opt equal fasta36's, on strong hits of the `uniprot` workload."""

import re

from workloads import FASTA, rows, run, uniprot

STAGES = ("init1", "initn", "opt")
MAX_EVALUE = "1e-10"

Scores = dict[tuple[str, str], dict[str, int]]


def of_fasta36(report: str) -> Scores:
    """The stage scores of each pair in `-m 10` output."""
    scores: Scores = {}
    for query in report.split("\n>>>")[1:]:
        for hit in query.split("\n>>")[1:]:
            found = re.findall(r"; fa_(init1|initn|opt): *(\d+)", hit)
            scores[query.split(",")[0], hit.split()[0]] = {name: int(n) for name, n in found[:3]}
    return scores


def main() -> None:
    files = uniprot()
    theirs = of_fasta36(run("fasta36", "-m", "10", "-E", f"{MAX_EVALUE} 0", *files))
    columns = ",".join(("qseqid", "sseqid", *STAGES))
    table = rows(run(FASTA, "search", *files, "-E", f"{MAX_EVALUE},0", "--columns", columns))
    ours = {(row[0], row[1]): dict(zip(STAGES, map(int, row[2:]), strict=True)) for row in table}
    pairs = ours.keys() & theirs.keys()
    print(f"{len(pairs)} pairs\n\n| score | equal | lower | higher |\n| --- | --- | --- | --- |")
    for stage in STAGES:
        gaps = [ours[pair][stage] - theirs[pair][stage] for pair in pairs]
        counts = (gaps.count(0), sum(gap < 0 for gap in gaps), sum(gap > 0 for gap in gaps))
        print(f"| `{stage}` | {' | '.join(f'{count / len(pairs):.0%}' for count in counts)} |")


if __name__ == "__main__":
    main()

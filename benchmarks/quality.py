"""How short our plans are: against the best known values, the cover alone, PyVRP and OR-Tools."""

from __future__ import annotations

import argparse
import importlib.util
import sys
from fnmatch import fnmatch
from pathlib import Path

from benchmarks.cases import Case, published, structures
from benchmarks.report import Report
from benchmarks.results import Results
from benchmarks.schedule import due, run_all
from benchmarks.solvers import PEERS, SOLVERS


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.quality", description=__doc__)
    add = parser.add_argument
    add("data", type=Path, help="holds benchmark/best_known.csv, its files, and graphs/")
    add("--output", type=Path, default=Path("build/benchmark"), help="default: %(default)s")
    add("--groups", nargs="+", help="small, multi_depot, large, structures; default: all")
    add("--cases", nargs="+", default=["*"], help="names or patterns, as in kroa200-5 or 'MS*'")
    add("--solvers", nargs="+", choices=SOLVERS, default=SOLVERS)
    add("--times", nargs="+", type=float, default=[1.0, 10.0], help="seconds; default: 1 10")
    add("--seed", type=int, default=0)
    add("--side-by-side", type=int, help="one-thread runs at a time; default: one a core")
    add("--redo", action="store_true", help="run again what the output folder already holds")
    add("--report-only", action="store_true", help="run nothing; report what the folder holds")
    add("--by-case", action="store_true", help="also print each case's gaps")
    return parser


def _chosen(arguments: argparse.Namespace) -> list[Case]:
    cases = published(arguments.data) + structures(arguments.data, arguments.output / "trusses")
    return [
        case
        for case in cases
        if case.group in (arguments.groups or [case.group])
        and any(fnmatch(case.name, pattern) for pattern in arguments.cases)
    ]


def main() -> None:
    """Run what is due, then report on all that the output folder holds for the chosen cases."""
    parser = _parser()
    arguments = parser.parse_args()
    if not (listing := arguments.data / "benchmark" / "best_known.csv").exists():
        parser.error(f"{listing} does not exist; name the folder that holds benchmark/")
    if min(arguments.times) <= 0:
        parser.error("--times must be above 0")
    if not (cases := _chosen(arguments)):
        parser.error("no case matches --groups and --cases")
    results = Results(arguments.output / "results.jsonl", arguments.seed)
    done = {} if arguments.redo else results.known
    jobs = due(cases, arguments.solvers, arguments.times, arguments.seed, done)
    if arguments.report_only:
        jobs = []
    peers = sorted({job.solver for job in jobs} & PEERS.keys())
    if absent := [peer for peer in peers if not importlib.util.find_spec(peer)]:
        parser.error(
            f"not installed: {', '.join(absent)}. Choose other --solvers, or run\n"
            "  scripts/run python -m pip install -r benchmarks/requirements.txt"
        )

    for number, found in enumerate(run_all(jobs, arguments.side_by_side), start=1):
        for result in found:
            results.add(result)
        costs = ", ".join(f"{result.cost:.4f} in {result.seconds:.2f} s" for result in found)
        print(
            f"[{number}/{len(jobs)}] {found[0].case}, {found[0].solver}: {costs}", file=sys.stderr
        )

    report = Report(cases, results.known.values())
    report.save_records(arguments.output / "records")
    report.plot(arguments.output / "gap.png")
    print(report.markdown() + (report.by_case() if arguments.by_case else ""), end="")
    print(f"Results, plot and record tours are in {arguments.output}", file=sys.stderr)


if __name__ == "__main__":
    main()

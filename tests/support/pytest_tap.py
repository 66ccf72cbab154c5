"""Runs pytest and prints its results as TAP for Meson. Pytest's own report goes to stderr."""

import os
import sys

import pytest


class Collector:
    def __init__(self):
        self.reports = []

    def pytest_runtest_logreport(self, report):
        if report.when == "call" or not report.passed:
            self.reports.append(report)

    def pytest_collectreport(self, report):
        if report.failed:
            self.reports.append(report)


def main():
    collector = Collector()
    with os.fdopen(os.dup(1), "w") as tap:
        os.dup2(2, 1)
        status = pytest.main(["-q", "-p", "no:cacheprovider", *sys.argv[1:]], [collector])
        print(f"1..{len(collector.reports)}", file=tap)
        for number, report in enumerate(collector.reports, 1):
            verdict = "not ok" if report.failed else "ok"
            reason = f" # SKIP {report.longrepr[2]}" if report.skipped else ""
            print(f"{verdict} {number} {report.nodeid.replace('#', '')}{reason}", file=tap)
    return status


if __name__ == "__main__":
    sys.exit(main())

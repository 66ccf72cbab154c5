"""Makes pytest speak TAP under Meson, as the C tests do, and finds the real samples."""

import os
import sys
from pathlib import Path

import pytest

results = []


def pytest_runtest_logreport(report):
    if report.when == "call" or not report.passed:
        results.append(report)


def pytest_collectreport(report):
    if report.failed:
        results.append(report)


def pytest_unconfigure(config):
    if config.pluginmanager.has_plugin("terminal"):
        return
    print(f"1..{len(results)}")
    for number, report in enumerate(results, 1):
        name = report.nodeid.replace("#", "")
        if report.skipped:
            print(f"ok {number} {name} # SKIP {report.longrepr[2]}")
        else:
            print(f"{'ok' if report.passed else 'not ok'} {number} {name}")
        if report.failed:
            print(name, report.longreprtext, report.capstderr, sep="\n", file=sys.stderr)


@pytest.fixture(scope="session")
def samples():
    folder = Path(os.environ["TOFSCOPE_SAMPLES"])
    if not folder.is_dir():
        pytest.skip("the real samples are not on this machine")
    return folder

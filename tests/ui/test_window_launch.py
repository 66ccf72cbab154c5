"""What tofscope does before, or without, a window."""

import os
import subprocess

import pytest


@pytest.mark.parametrize(
    "arguments, status, words",
    [
        (["--help"], 0, "--set=NAME=VALUE"),
        (["--version"], 0, "tofscope 0."),
        ([], 1, "tofscope-cli"),
        (["--set", "integration_time_multiplier=2"], 1, "no display"),
        (["--colour"], 2, "--colour"),
        (["virtual:epc660", "other.mcap"], 2, "second source"),
        (["virtual:epc66"], 2, "epc660"),
        (["--set", "integration_tim=1ms"], 2, "integration_time"),
        (["--set", "integration_time=9s"], 2, "out of range"),
        (["--set", "0x10=1"], 2, "--unsafe"),
        (["--profile", "epc660-far"], 1, "no display"),
        (["--profile", "epc660-fra"], 2, "epc660-far"),
        (["missing.mcap"], 1, "missing.mcap"),
        (["--start-page", "missing.mcap"], 1, "no display"),
        (["--start-page", "--profile", "epc660-far"], 2, "takes no settings"),
    ],
)
def test_without_a_display(arguments, status, words, tmp_path):
    result = subprocess.run(
        [os.environ["TOFSCOPE"], *arguments],
        env={"LC_ALL": "C.UTF-8", "XDG_RUNTIME_DIR": str(tmp_path),
             "ASAN_OPTIONS": "detect_leaks=0"},
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert result.returncode == status
    assert words in (result.stderr if status else result.stdout)

"""Figures of the whole program: live sessions, and the shipped command line."""

import json
import os
import subprocess
import time

FILTERS = ("host.min_amplitude=25 host.min_depth=100 host.max_depth=12000 host.flying_pixels=on "
           "host.median=on host.bilateral=on host.temporal=on")
ROLLING = "virtual:epc660 mode=rolling integration_time=1 temperature_interval=off"
MODELS = ["epc660", "s110d", "gc1za"]
LIVE_RUNS = {
    "S110D mode 0": ["virtual:s110d mode=0"],
    "epc660 rolling": [ROLLING],
    "epc660 rolling, 160x30": [ROLLING + " binning=both row_reduction=eighth"],
    "CDM-GCGC1ZA": ["virtual:gc1za"],
    "all three at their defaults": [f"virtual:{model}" for model in MODELS],
}


def run_live(build, scratch, seconds, sources):
    output = subprocess.check_output([build / "tests/bench/bench-live", str(seconds), scratch,
                                      *(f"{source} {FILTERS}" for source in sources)])
    for recording in scratch.glob("live-*.mcap"):
        recording.unlink()
    return json.loads(output)


def run_cli(build, *arguments):
    """Returns its JSON, its seconds, the cores that it kept busy, and its peak memory in MB."""
    start = time.monotonic()
    # A child's peak starts from its parent's, so a small program has to be the parent.
    result = subprocess.run(["/usr/bin/time", "--format=%U %S %M", build / "tofscope-cli",
                             *map(str, arguments), "--json"],
                            capture_output=True, text=True, check=True)
    seconds = time.monotonic() - start
    user, system, kib = map(float, result.stderr.splitlines()[-1].split())
    return json.loads(result.stdout), seconds, (user + system) / seconds, kib * 1024 / 1e6


def measure_memory(build, scratch, model):
    """Records at the camera's own pace, with every filter on."""
    settings = [word for assignment in FILTERS.split() for word in ("--set", assignment)]
    peaks = {}
    for frames in 70, 700:
        path = scratch / f"{model}-{frames}.mcap"
        peaks[frames] = run_cli(build, "record", f"virtual:{model}", "--frames", frames, "-o", path,
                                *settings)[3]
        path.unlink()
    return {"model": model, "peak_mb_by_frames": peaks}


def measure_replay(build, scratch):
    paths = [scratch / "short.mcap", scratch / "long.mcap"]
    for path, frames in zip(paths, (200, 2000)):
        recorded = run_cli(build, "record", "virtual:epc660,pace=off", "--frames", frames,
                           "--set", "integration_time=400us", "-o", path)[0]
    figures = {}
    (scratch / "nowhere.npy").symlink_to(os.devnull)
    for name in "to_disk", "nowhere":
        _, seconds, cores, _ = run_cli(build, "export", paths[1], "--plane", "depth",
                                       "--frames", "0:2000", "-o", scratch / f"{name}.npy")
        figures[name] = {"times_real_time": recorded["seconds"] / seconds, "cores": cores}
    seeks = subprocess.check_output([build / "tests/bench/bench-seek", *paths]).split()
    return {"export": figures, "seek_us_by_frames": dict(zip((200, 2000), map(int, seeks)))}


def measure(build, scratch, seconds):
    """Gives each part's name and figures as soon as it has them."""
    for name, sources in LIVE_RUNS.items():
        yield name, run_live(build, scratch, seconds, sources)
        os.sync()
    for model in MODELS:
        yield f"memory, {model}", measure_memory(build, scratch, model)
    yield "replay", measure_replay(build, scratch)

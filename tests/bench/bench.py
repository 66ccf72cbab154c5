"""The benchmark that ./run bench runs. It prints its figures and writes them to bench.json."""

import argparse
import ctypes
import json
import os
import pathlib
import tempfile

import whole_program
import window_figures

PARTS = ["stages", "program", "window"]


def print_row(row):
    print(f"{row['name'].split()[0]:14} {row['ours_us']:8.1f} {row['peer_us']:9.1f} "
          f"{row['ratio']:7.2f} {row['copy_us']:8.1f}  {row['peer']}", flush=True)


def measure_stages(build, samples, scratch):
    # Open3D reads this as it loads.
    os.environ["OMP_NUM_THREADS"] = "1"
    import cv2
    import frames
    import stages

    cv2.setNumThreads(1)
    kernels = ctypes.CDLL(str(build / "tests/bench/bench-kernels.so"))
    source = frames.Frames(build / "tofscope-cli", samples, scratch)
    rows = []
    print(f"{'stage':14} {'ours, us':>8} {'peer, us':>9} {'ratio':>7} {'copy, us':>8}  peer")
    for stage in stages.STAGES:
        for row in stages.measure(stage, kernels, source):
            print_row(row)
            rows.append(row)
    return rows


def print_figures(figures, indent):
    for key, value in figures.items():
        if isinstance(value, (dict, list)):
            print(f"{indent}{key}:")
            print_figures(value if isinstance(value, dict) else dict(enumerate(value, 1)),
                          indent + "  ")
        else:
            print(f"{indent}{key}: {round(value, 3) if isinstance(value, float) else value}",
                  flush=True)


def collect(parts):
    results = {}
    for name, figures in parts:
        print_figures({name: figures}, "")
        results[name] = figures
    return results


def main():
    parser = argparse.ArgumentParser(prog="./run bench", description=__doc__)
    parser.add_argument("build", type=pathlib.Path, help=argparse.SUPPRESS)
    parser.add_argument("samples", type=pathlib.Path, help=argparse.SUPPRESS)
    parser.add_argument("--only", choices=PARTS, help="measure one part")
    parser.add_argument("--seconds", type=float, default=60, help="of each live run (default 60)")
    options = parser.parse_args()
    result = {"rows": []}

    # In the build folder, since /tmp may be memory and the recordings take gigabytes.
    with tempfile.TemporaryDirectory(dir=options.build) as folder:
        scratch = pathlib.Path(folder)
        if options.only in (None, "stages"):
            result["rows"] = measure_stages(options.build, options.samples, scratch)
        if options.only in (None, "program"):
            result["program"] = collect(whole_program.measure(options.build, scratch,
                                                              options.seconds))
    if options.only in (None, "window"):
        result["window"] = collect(window_figures.measure(options.build))
    (options.build / "bench.json").write_text(json.dumps(result, indent=2) + "\n")


if __name__ == "__main__":
    main()

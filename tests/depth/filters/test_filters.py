"""The host filters, from the command line."""

from pathlib import Path

import numpy as np
import pytest
from cli import settings
from PIL import Image

MODELS = ["epc660", "s110d", "gc1za"]
KEPT = Path(__file__).parents[2] / "app" / "cli" / "kept"
LOW_AMPLITUDE, OVEREXPOSED, TOO_NEAR, TOO_FAR, FLYING = 3, 6, 8, 9, 10
SMOOTHING = settings("host.median=on", "host.bilateral=on", "host.temporal=on")
ALL = SMOOTHING + settings("host.flying_pixels=on", "host.max_depth=2.8m")


def import_depth(cli, *frames):
    names = [f"{number}.png" for number in range(len(frames))]
    for name, frame in zip(names, frames):
        Image.fromarray(frame.round().astype(np.uint16)).save(cli.folder / name)
    cli.run("import", *names, "--format", "depth-png", "-o", "made.mcap")
    return "made.mcap"


@pytest.mark.parametrize("model", MODELS + ["depth"])
def test_every_map_has_them_off(cli, model):
    defaults = {field["name"]: field["default"] for field in cli.json("registers", model)["fields"]}

    assert defaults["host.min_amplitude"] == (25 if model == "epc660" else 0)
    for name in ["max_amplitude", "min_depth", "max_depth", "flying_pixels", "median", "bilateral",
                 "temporal"]:
        assert defaults[f"host.{name}"] in (False, "off")


@pytest.mark.parametrize("model", MODELS)
def test_gates(cli, model):
    source = f"virtual:{model},pace=off"
    depth, amplitude, expected = (cli.plane(source, p) for p in ["depth", "amplitude", "status"])
    valid = expected == 0
    weak, strong = np.percentile(amplitude[valid], [10, 95]).round()
    near, far = np.percentile(depth[valid], [25, 60]).round()
    gates = settings(f"host.min_amplitude={weak}", f"host.max_amplitude={strong}",
                     f"host.min_depth={near}", f"host.max_depth={far}")
    for status, removed in [(TOO_FAR, depth > far), (TOO_NEAR, depth < near),
                            (OVEREXPOSED, amplitude > strong), (LOW_AMPLITUDE, amplitude < weak)]:
        expected[valid & removed] = status

    assert np.array_equal(cli.plane(source, "status", *gates), expected)
    assert np.array_equal(cli.plane(source, "depth", *gates),
                          np.where(expected == 0, depth, np.nan), equal_nan=True)
    pixels = cli.json("export", source, "--plane", "depth", "-o", "gated.npy", *gates)["pixels"]
    assert pixels["too_near"] == (expected == TOO_NEAR).sum() > 0
    assert pixels["too_far"] == (expected == TOO_FAR).sum() > 0


@pytest.mark.parametrize("model", MODELS)
def test_crossed_gates_are_refused(cli, model):
    source = f"virtual:{model},pace=off"
    cli.refuse(2, "host.min_depth (500 mm) is above host.max_depth (2.5 mm)",
               "set", source, "host.min_depth=500", "host.max_depth=2.5")
    cli.refuse(2, "host.min_amplitude (31 LSB) is above host.max_amplitude (30 LSB)",
               "set", source, "host.max_amplitude=30", "host.min_amplitude=31")
    cli.run("set", source, "host.min_depth=500", "host.max_depth=500")


def test_a_gate_may_not_cross_the_recorded_one(cli):
    cli.run("record", "virtual:epc660,pace=off", "--frames", 1, "-o", "near.mcap",
            *settings("host.max_depth=2m"))
    cli.refuse(2, "no pixel would pass", "get", "near.mcap", *settings("host.min_depth=3m"))
    cli.refuse(2, "no pixel would pass", "sweep", "near.mcap", "host.min_depth=3m,4m")
    cli.run("get", "near.mcap", *settings("host.min_depth=3m host.max_depth=off"))


def test_frames_without_amplitude_pass_its_gates(cli):
    options = settings("mode=z", "host.min_amplitude=100")
    assert (cli.plane("virtual:s110d,scene=wall,pace=off", "status", *options) == 0).all()


@pytest.mark.parametrize("model", MODELS)
def test_planes_stay_consistent(cli, model):
    source = f"virtual:{model},errors=on,pace=off"
    plain = cli.plane(source, "cloud", "--frame", 2)
    cloud, depth, distance, status = (cli.plane(source, name, "--frame", 2, *ALL)
                                      for name in ["cloud", "depth", "distance", "status"])
    valid = status == 0

    assert valid.mean() > 0.2 and (status == FLYING).any()
    assert not valid[np.isnan(plain[..., 2])].any()
    for plane in [depth, distance, *np.moveaxis(cloud, -1, 0)]:
        assert np.array_equal(np.isfinite(plane), valid)
    cloud, plain = cloud[valid], plain[valid]
    assert np.allclose(1000 * cloud[:, 2], depth[valid], rtol=1e-5)
    assert np.allclose(1000 * np.linalg.norm(cloud, axis=1), distance[valid], rtol=1e-5)
    assert np.allclose(cloud / cloud[:, 2:], plain / plain[:, 2:], atol=1e-5)
    assert (cloud[:, 2] != plain[:, 2]).mean() > 0.9


@pytest.mark.parametrize("model", MODELS)
def test_a_still_wall_is_five_times_quieter(cli, model):
    def noise(*options):
        depth = cli.plane(f"virtual:{model},distance=1000,pace=off", "depth", *options)
        return np.sqrt(np.mean((depth[:, 90:150, 120:200] - 1000) ** 2))

    # The middle of a period, when the history is of its mean length.
    assert noise("--frames", "46:50", *settings("host.temporal=on")) < noise("--frames", "0:4") / 5


def test_a_moving_edge_leaves_no_trail(cli):
    truth = np.array([np.where(np.arange(64) < max(t - 30, 0), 900, 1000) for t in range(60)])
    truth = truth[:, None, :].repeat(24, axis=1)
    made = import_depth(cli, *truth + np.random.default_rng(3).normal(0, 5, truth.shape))
    error = (cli.plane(made, "depth", "--frames", ":", *SMOOTHING,
                       *settings("host.bilateral_sigma=15")) - truth)[30:]

    assert np.abs(error).max() < 15 and error.std() < 1


def test_the_phase_wrap_is_not_smeared(cli):
    wall = ["virtual:epc660,distance=1000,pace=off", "distance", "--frame", 20,
            *settings("host.distance_offset=-1100")]
    distance = cli.plane(*wall, *SMOOTHING, *settings("host.flying_pixels=on"))
    is_low, is_high = distance < 600, distance > 12300

    assert is_low.mean() > 0.05 and is_high.mean() > 0.05
    assert (is_low | is_high | np.isnan(distance)).all() and np.isnan(distance).mean() < 0.01


def test_flying_pixels_go_and_a_steep_wall_stays(cli):
    on = settings("host.flying_pixels=on")
    room = "virtual:s110d,pace=off,noise=off"
    error = np.abs(cli.plane(room + ",errors=on", "depth") - cli.plane(room, "depth"))
    removed = cli.plane(room + ",errors=on", "status", *on) == FLYING
    assert (error > 150).sum() > 500 and removed[error > 150].mean() > 0.8

    # On the right this wall is seen at 84 degrees, and its steps are far above the least one.
    steep = "virtual:gc1za,distance=1500,tilt=57,pace=off,noise=off"
    unlimited = settings("depth_range_far=13000", "edge_del=0", "coring=0")
    assert np.nanmax(np.abs(np.diff(cli.plane(steep, "depth", *unlimited)))) > 60
    assert not (cli.plane(steep, "status", *unlimited, *on) == FLYING).any()


def test_on_a_real_capture(cli, samples):
    cli.run("import", samples / "azure-kinect" / "depth.png", "--format", "depth-png",
            "-o", "real.mcap")
    wall = np.s_[130:290, 110:250]
    plain, smooth = cli.plane("real.mcap", "depth"), cli.plane("real.mcap", "depth", *SMOOTHING)
    flying = cli.plane("real.mcap", "status", *settings("host.flying_pixels=on")) == FLYING

    assert np.diff(smooth[wall], 2).std() < np.diff(plain[wall], 2).std() / 3
    assert abs(smooth[wall].mean() - plain[wall].mean()) < 0.1
    assert 0 < flying.mean() < 0.005 and not flying[wall].any()


def test_a_frame_is_the_same_in_every_export(cli):
    camera = "virtual:epc660,pace=off"
    options = settings("roi=epc635", "integration_time=200us")
    cli.run("record", camera, "-o", "plain.mcap", "--frames", 100, *options)
    cli.run("record", camera, "-o", "filtered.mcap", "--frames", 100, *options, *ALL)
    whole = cli.plane("filtered.mcap", "cloud", "--frames", ":")

    for source in [["filtered.mcap"], ["plain.mcap", *ALL], [camera, *options, *ALL]]:
        for choice, expected in [(["--frame", 95], whole[95]), (["--frame", 7], whole[7]),
                                 (["--frames", "60:70"], whole[60:70])]:
            exported = cli.plane(source[0], "cloud", *choice, *source[1:])
            assert exported.tobytes() == expected.tobytes()


@pytest.mark.parametrize("model", MODELS)
def test_recordings_from_before_the_filters_take_them(cli, model):
    path = KEPT / f"v1-{model}.mcap"
    plain = cli.plane(path, "depth")
    limit = np.nanmean(plain).round()
    status = cli.plane(path, "status", *settings(f"host.max_depth={limit}"))

    assert cli.json("get", path, "host.temporal") == {"host.temporal": False}
    assert np.array_equal(status == TOO_FAR, plain > limit)

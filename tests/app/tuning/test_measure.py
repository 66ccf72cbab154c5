"""measure, judged by NumPy on exported planes."""

import numpy as np
import pytest
from PIL import Image

WALL = "virtual:epc660,scene=wall,pace=off"


def fit(points):
    """The centroid, the normal and the residuals of the total least squares plane, in mm."""
    points = 1000 * points[np.isfinite(points[..., 2])].astype(float)
    centre = points.mean(axis=0)
    normal = np.linalg.svd(points - centre, full_matrices=False)[2][2]
    return centre, normal * np.sign(normal[2]), (points - centre) @ normal


def rms(values):
    return np.sqrt(np.mean(np.square(values)))


@pytest.mark.filterwarnings("ignore:Degrees of freedom", "ignore:Mean of empty")
@pytest.mark.parametrize("source, setting", [
    ("epc660,errors=on", "integration_time=60us"),
    ("s110d", "amp_min_limit=250"),
    ("gc1za", "depth_range_far=2300"),
])
def test_figures_of_a_room(cli, source, setting):
    cli.run("record", f"virtual:{source},pace=off", "--set", setting, "--frames", 4, "--raw-only",
            "-o", "x.mcap")
    figures = cli.json("measure", "x.mcap", "--roi", "10,20,300,200", "--distance", "1.5m")
    depth, cloud, status, amplitude = (
        cli.plane("x.mcap", name, "--frames", ":")[:, 20:220, 10:310].astype(float)
        for name in ("depth", "cloud", "status", "amplitude"))

    expected = {
        "frames": 4,
        "dropped": 0,
        "fill_rate": np.mean(status == 0),
        "saturation_rate": np.isin(status, [1, 2, 6]).mean(),
        "mean_depth_mm": np.nanmean(depth),
        "accuracy_mm": np.nanmean(depth) - 1500,
        "accuracy_percent": (np.nanmean(depth) - 1500) / 15,
        "plane_rms_mm": rms(np.concatenate([fit(frame)[2] for frame in cloud])),
        "plane_rms_averaged_mm": rms(fit(np.nanmean(cloud, axis=0))[2]),
        "temporal_noise_mm": np.nanmedian(np.nanstd(depth, axis=0, ddof=1)),
        "mean_amplitude": amplitude[status == 0].mean(),
    }
    assert 0.05 < expected["fill_rate"] < 1
    assert {key: figures[key] for key in expected} == pytest.approx(expected, rel=1e-5)
    counts = list(figures["pixels"].values())
    assert counts == list(np.bincount(status.astype(int).ravel(), minlength=len(counts)))
    assert figures["temperature_c"] == max(figures["temperatures"].values())


def test_a_tilted_wall(cli):
    figures = cli.json("measure", "virtual:s110d,distance=1200,tilt=30,pace=off", "--frames", 3,
                       "--distance", 1190, "--roi", "40%")
    assert figures["roi"] == {"x": 192, "y": 144, "width": 256, "height": 192}
    assert figures["tilt_deg"] == pytest.approx(30, abs=0.05)
    assert figures["plane_distance_mm"] == pytest.approx(1200 * np.cos(np.pi / 6), abs=0.5)
    assert figures["plane_accuracy_mm"] == pytest.approx(10, abs=0.5)
    assert figures["frame_rate"] == pytest.approx(30)


def test_the_real_wall(cli, samples):
    folder = samples / "azure-kinect"
    cli.run("import", folder / "depth.png", "--format", "depth-png", "-o", "x.mcap")
    figures = cli.json("measure", "x.mcap", "--lens", folder / "camera.yaml",
                       "--roi", "110,130,140,160")
    assert figures["plane_rms_mm"] == pytest.approx(2.42, abs=0.005)


def test_trimming_and_what_an_import_cannot_tell(cli):
    depth = np.round(np.random.default_rng(1).normal(2000, 5, (120, 160))).astype(np.uint16)
    wall = depth[20:].std()
    depth[:20, :80] = 1700
    Image.fromarray(depth).save(cli.folder / "x.png")
    cli.run("import", "x.png", "x.png", "x.png", "--format", "depth-png", "-o", "x.mcap")

    figures = cli.json("measure", "x.mcap")
    assert figures["plane_rms_mm"] > 50
    assert figures["plane_rms_trimmed_mm"] == pytest.approx(0.987 * wall, rel=0.015)
    assert figures["plane_distance_mm"] == pytest.approx(2000, abs=0.2)
    assert [key for key, value in figures.items() if value is None] == [
        "accuracy_mm", "accuracy_percent", "plane_accuracy_mm", "mean_amplitude", "frame_rate",
        "temperature_c"]


def test_what_cannot_be_had_is_null(cli):
    one = cli.json("measure", WALL, "--frames", 1, "--roi", "1x1")
    assert one["temporal_noise_mm"] is one["frame_rate"] is one["plane_rms_mm"] is None
    dark = cli.json("measure", WALL, "--set", "integration_time=1us", "--distance", 1000)
    assert dark["fill_rate"] == 0 and dark["pixels"]["low_amplitude"] == 20 * 320 * 240
    assert dark["mean_depth_mm"] is dark["accuracy_mm"] is dark["temporal_noise_mm"] is None


def test_drops_leave_the_frame_rate_alone(cli):
    figures = cli.json("measure", "virtual:gc1za,pace=off,fault=lost:20:4", "--frames", 12)
    assert figures["dropped"] == 2
    assert figures["frame_rate"] == pytest.approx(23.5)


def test_automatic_exposure_settles_first(cli):
    options = [WALL + ",distance=200", "--set", "auto_integration=on", "--frames", 2,
               "--set", "integration_time=4ms"]
    assert cli.json("measure", *options, "--settle", 0)["saturation_rate"] > 0.9
    assert cli.json("measure", *options)["saturation_rate"] == 0


def test_the_temporal_filter_settles_first(cli):
    cli.run("record", WALL, "--set", "roi=epc635", "--frames", 40, "--raw-only", "-o", "x.mcap")
    plain = cli.json("measure", "x.mcap")
    for source in (["x.mcap"], [WALL, "--set", "roi=epc635"]):
        filtered = cli.json("measure", *source, "--set", "host.temporal=on", "--frames", 8)
        assert filtered["plane_rms_mm"] < plain["plane_rms_mm"] / 4.5
        assert filtered["warnings"] == []
    assert "only 20 frames to" in cli.run("measure", "x.mcap", "--set", "host.temporal=on")[1]
    assert "only 40 of the 50 frames" in cli.run("measure", "x.mcap", "--frames", 50)[1]
    cli.refuse(2, "no frame left", "measure", "x.mcap", "--settle", 40)


@pytest.mark.parametrize("option, words", [
    ("--roi=300,0,21,10", "which is 320x240"),
    ("--roi=321x1", "which is 320x240"),
    ("--roi=0,0,0,5", "not a region"),
    ("--roi=-1,0,5,5", "not a region"),
    ("--roi=101%", "not a region"),
    ("--frames=0", "--frames takes"),
    ("--distance=0", "above 0"),
    ("--distance=1,5m", "decimal mark"),
])
def test_wrong_options(cli, option, words):
    cli.refuse(2, words, "measure", WALL, option)

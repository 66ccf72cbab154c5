"""A recording carries its calibration and its lens."""

import hashlib

import numpy as np
import pytest
from walls import KEPT, ros_lens, wall

SOURCE = wall(1500)
BOTH = ("--calibration", KEPT, "--lens", "lens.yaml")


def same(a, b):
    return a.tobytes() == b.tobytes()


def cloud(cli, source, *options):
    return cli.plane(source, "cloud", "--frame", 2, *options)


def record(cli, *options, source=SOURCE, output="r.mcap"):
    (cli.folder / "lens.yaml").write_text(ros_lens())
    cli.run("record", source, "-o", output, "--frames", 6, "--raw-only", *options)
    return cli.folder / output


@pytest.mark.parametrize("picture", ["binning=none", "binning=both"])
def test_replay_is_live_and_can_be_changed(cli, picture):
    live = ("--set", picture)
    record(cli, *BOTH, *live)
    (cli.folder / "other.yaml").write_text(ros_lens(distortion=(0, 0, 0, 0, 0)))
    for on_replay, on_camera in [
        ((), BOTH),
        (("--calibration", "none"), ()),
        (("--calibration", KEPT), ("--calibration", KEPT)),
        (("--lens", "other.yaml"), ("--calibration", KEPT, "--lens", "other.yaml")),
        (("--calibration", "none", "--lens", "other.yaml"), ("--calibration", "other.yaml")),
    ]:
        assert same(cloud(cli, "r.mcap", *on_replay), cloud(cli, SOURCE, *on_camera, *live))
    assert same(cli.plane("r.mcap", "raw"), cli.plane(SOURCE, "raw", *live))


def test_lens_goes_over_the_cameras_own_points(cli):
    source = wall(1500, "s110d")
    record(cli, "--lens", "lens.yaml", "--set", "mode=0", source=source)
    replayed = cloud(cli, "r.mcap")
    assert same(replayed, cloud(cli, source, "--lens", "lens.yaml", "--set", "mode=0"))
    assert not np.allclose(replayed, cloud(cli, "r.mcap", "--calibration", "none"), equal_nan=True)


def test_stored_once_and_named(cli):
    content = record(cli, "--calibration", KEPT).read_bytes()
    assert content.count(KEPT.read_bytes()) == 1
    assert hashlib.sha256(KEPT.read_bytes()).hexdigest().encode() + b".tofcal" in content
    cli.run("record", "r.mcap", "-o", "copy.mcap", "--raw-only")
    cli.run("record", "r.mcap", "-o", "bare.mcap", "--raw-only", "--calibration", "none")
    for name, version, fact in [("copy.mcap", 2, "epc660 0-7: 12 MHz"), ("bare.mcap", 1, None)]:
        info = cli.json("info", name)
        assert (info["format_version"], info["identity"].get("calibration")) == (version, fact)


def test_cut_off_and_recovered(cli):
    path = record(cli, *BOTH)
    whole = cloud(cli, "r.mcap")
    path.write_bytes(path.read_bytes()[:path.stat().st_size * 4 // 5])
    cli.run("recover", "r.mcap", "-o", "mended.mcap")
    assert same(cloud(cli, "r.mcap"), whole) and same(cloud(cli, "mended.mcap"), whole)


def test_damage_never_gives_uncorrected_depth(cli):
    path = record(cli, "--calibration", KEPT)
    whole = cloud(cli, "r.mcap")
    content = bytearray(path.read_bytes())
    content[content.index(b"TOFCAL") + 5000] ^= 1
    path.write_bytes(content)
    cli.run("recover", "r.mcap", "-o", "mended.mcap")
    cli.run("record", "r.mcap", "-o", "copy.mcap", "--raw-only")
    for name in "r.mcap", "mended.mcap", "copy.mcap":
        _, messages = cli.run("export", name, "--plane", "depth", "-o", "d.npy", "--overwrite")
        assert "calibration in it is damaged" in messages
        assert np.isnan(np.load(cli.folder / "d.npy")).all()
        assert np.isnan(cloud(cli, name, "--lens", "lens.yaml")).all()
        assert same(cloud(cli, name, "--calibration", KEPT), whole)


def test_import_takes_a_calibration(cli):
    source = wall(1500, noise="off")
    cli.plane(source, "raw").astype("<u2").tofile(cli.folder / "dcs.bin")
    result = cli.json("import", "dcs.bin", "--format", "epc660-dcs", "-o", "i.mcap",
                      "--calibration", KEPT)
    assert "which unit" in result["warnings"][0] and "no temperature" in result["warnings"][1]
    assert abs(np.nanmean(cli.plane("i.mcap", "depth")) - 1500) < 10


@pytest.mark.parametrize("given_on", ["record", "export"])
def test_a_replay_warns_once_of_frames_that_its_calibration_does_not_cover(cli, given_on):
    calibration = ["--calibration", KEPT]
    cli.run("record", "virtual:epc660,pace=off,seed=7", "--set", "modulation_frequency=24MHz",
            "--frames", 2, "-o", "x.mcap", *calibration * (given_on == "record"))
    messages = cli.run("export", "x.mcap", "--frames", ":", "-o", "x.npy",
                       *calibration * (given_on == "export"))[1]
    assert messages.count("does not cover 24 MHz") == 1

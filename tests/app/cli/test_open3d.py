"""Open3D gets the points and colours of the .npy export from each camera's PLY and PCD."""

import numpy as np
import open3d
import pytest


@pytest.mark.parametrize("model", ["epc660", "s110d", "gc1za"])
@pytest.mark.parametrize("name", ["x.ply", "x.pcd"])
def test_same_points(cli, model, name):
    cli.run("record", f"virtual:{model},pace=off", "-o", "x.mcap", "--frames", 1, "--raw-only")
    cli.run("export", "x.mcap", "-o", name)
    valid = cli.plane("x.mcap", "status") == 0
    kept = valid if name == "x.ply" else np.ones_like(valid)
    assert 1000 < valid.sum() < valid.size

    cloud = open3d.io.read_point_cloud(str(cli.folder / name))
    np.testing.assert_array_equal(np.asarray(cloud.points), cli.plane("x.mcap", "cloud")[kept])
    assert cloud.has_colors() == (model == "gc1za")
    if cloud.has_colors():
        assert np.array_equal(np.rint(255 * np.asarray(cloud.colors)),
                              cli.plane("x.mcap", "color")[::2, ::2][kept])

    # Only the tensor reader keeps other fields.
    intensity = open3d.t.io.read_point_cloud(str(cli.folder / name)).point["intensity"]
    assert np.array_equal(intensity.numpy().ravel(), cli.plane("x.mcap", "amplitude")[kept])

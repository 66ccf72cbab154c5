"""The median and the bilateral filter against OpenCV's, wherever no invalid pixel is in reach."""

import cv2
import numpy as np
import pytest

SOURCES = [("virtual:epc660,pace=off", "distance"), ("virtual:s110d,pace=off", "depth")]


def away_from_invalid(plane, size, border):
    valid = np.isfinite(plane).astype(np.uint8)
    kept = cv2.erode(valid, np.ones((size, size)), borderValue=border) > 0
    assert kept.mean() > 0.4
    return kept


@pytest.mark.parametrize("source, name", SOURCES)
def test_median(cli, source, name):
    plain = cli.plane(source, name)
    ours = cli.plane(source, name, "--set", "host.median=on")
    kept = away_from_invalid(plain, 3, border=1)

    assert np.array_equal(ours[kept], cv2.medianBlur(np.nan_to_num(plain), 3)[kept])
    assert np.array_equal(np.isnan(ours), np.isnan(plain))


@pytest.mark.parametrize("sigma", [5, 30])
@pytest.mark.parametrize("source, name", SOURCES)
def test_bilateral(cli, source, name, sigma):
    plain = cli.plane(source, name)
    ours = cli.plane(source, name, "--set", "host.bilateral=on",
                     "--set", f"host.bilateral_sigma={sigma}")
    theirs = cv2.bilateralFilter(np.nan_to_num(plain), 5, sigma, 2)
    error = np.abs(ours - theirs)[away_from_invalid(plain, 5, border=0)]

    assert error.max() < 0.02 * sigma and error.mean() < 0.002 * sigma
    assert np.array_equal(np.isnan(ours), np.isnan(plain))

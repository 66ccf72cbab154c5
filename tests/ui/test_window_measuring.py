"""Figures, sweeps, calibration and test plans in the window."""

import csv
from xml.etree import ElementTree

import pytest

from desktop import wait_for
from window import BUTTON

TIME = "Integration time value"


def test_a_baseline_shows_what_a_change_did_and_a_sweep_finds_the_best(launch, tmp_path):
    window = launch("virtual:epc660,distance=1000", "--set", "integration_time=100us")
    window.drag_between("Depth image", (0.4, 0.4), (0.6, 0.6))
    noise = window.figure(r"Temporal noise ([\d.]+) mm")
    window.enter("Known distance", "0.9m")
    wait_for(lambda: abs(window.figure(r"Accuracy ([\d.]+) mm") - 100) < 3, "the accuracy")
    window.press("Pin as Baseline")
    window.enter(TIME, "25us")
    wait_for(lambda: window.figure(r"Temporal noise .* mm (.*) mm") > noise, "more noise")

    window.turn_to("Tune")
    window.enter("Values to sweep", "20us,fast")
    window.find(".*fast.*")
    window.enter("Values to sweep", "20us,150us,2ms")
    window.find("Best of 3: .* of noise with integration_time=150 us")
    window.press("Save the Table")
    window.choose_file("Save the Table", tmp_path / "sweep.csv")
    window.find("Saved as sweep.csv.")
    rows = list(csv.DictReader((tmp_path / "sweep.csv").open()))
    assert [float(row["fill_rate"]) > 0.9 for row in rows] == [True, True, False]

    assert window.text(TIME) == "25 us"
    window.press("Apply Best")
    window.wait_for_text(TIME, "150 us")


def test_a_search_can_be_cancelled_and_run_again(launch):
    window = launch("virtual:epc660,distance=1000", "--set", "integration_time=20us")
    window.turn_to("Tune")
    window.press("Search for the Best")
    window.find("Sweep plot", "image")
    window.press("Cancel")
    window.find("Cancelled.*")
    assert window.text(TIME) == "20 us"

    window.press("Search for the Best")
    assert window.figure(r"Best of \d+: (.*) mm of noise.*") < 8


def test_calibrating_makes_a_bad_unit_pass_its_plan(launch, tmp_path):
    window = launch("virtual:epc660,distance=1000,errors=on,seed=7")
    window.turn_to("Test")
    window.press("Run Plan")
    window.find("2 of 3 steps passed")
    window.press("Save Report…")
    window.choose_file("Save the Report", tmp_path / "report.xml")
    window.find("Saved as report.xml.")
    assert len(list(ElementTree.parse(tmp_path / "report.xml").iter("failure"))) == 1

    window.turn_to("Calibrate")
    window.find("Square: .*")
    window.press("Calibrate")
    window.find("Distance: enter it first")
    window.enter("Wall distance", "1m")
    assert abs(window.figure("Mean error before (.*) mm")) > 50
    assert window.figure("Mean error after (.*) mm") == pytest.approx(0, abs=3)
    window.press("Save and Use…")
    window.choose_file("Save the Calibration", tmp_path / "unit.tofcal")
    window.find("The calibration is saved, and in use.")
    assert window.list_unnamed_controls() == []

    window.turn_to("Test")
    wait_for(lambda: window.has_state("Run Plan", BUTTON, "sensitive"), "the button")
    window.press("Run Plan")
    window.find("3 of 3 steps passed")

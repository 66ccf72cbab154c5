"""The register panel."""

import re

import numpy as np

from desktop import wait_for
from window import BUTTON, coloured, xdotool

TIME = "Integration time value"
HEX = "Register value in hex"


def test_a_typed_value_takes_units_and_moves_what_depends_on_it(launch):
    window = launch("--set", "integration_time=200us")
    assert window.text(TIME) == "200 us"
    rate = window.figure(r"(.*) fps")

    window.enter(TIME, "8ms")
    window.wait_for_text(TIME, "8000 us")
    wait_for(lambda: window.figure(r"(.*) fps") < 0.6 * rate, "a lower frame rate")


def test_undo_takes_back_the_typing_before_any_write(launch):
    window = launch()
    window.enter(TIME, "250us")
    window.wait_for_text(TIME, "250 us")
    window.search("zzzz")
    window.find("No setting matches.")
    xdotool("key", "ctrl+z")
    wait_for(lambda: not window.has("No setting matches."), "the search to be undone")

    window.click(TIME, "text")
    xdotool("key", "End", "x")
    window.wait_for_text(TIME, "250 usx")
    xdotool("key", "ctrl+z")
    window.wait_for_text(TIME, "250 us")
    assert not window.has_state("Redo", BUTTON, "sensitive")
    xdotool("key", "ctrl+z")
    window.wait_for_text(TIME, "400 us")
    xdotool("key", "ctrl+shift+z")
    window.wait_for_text(TIME, "250 us")


def test_a_refused_value_gives_its_reason_and_goes_back(launch):
    window = launch()
    for text, reason in ("9s", ".*out of range.*"), ("soon", '.*"soon" is not a time.*'):
        window.enter(TIME, text)
        window.find(reason)
        window.wait_for_text(TIME, "400 us")

    window.enter(TIME, "500")
    window.wait_for_text(TIME, "500 us")
    wait_for(lambda: not window.has(".*is not a time.*"), "the reason to go")


def test_the_wheel_scrolls_the_panel_and_not_the_slider(launch):
    window = launch()
    box = window.box("Integration time", "slider")
    window.point_at(box, 0.5)
    xdotool("click", 5)
    wait_for(lambda: window.box("Integration time", "slider") != box, "the panel to scroll")
    assert window.text(TIME) == "400 us"


def test_a_list_shows_a_value_that_is_no_preset(launch):
    window = launch("--set", "modulation_frequency=4.8MHz")
    window.find("4.8 MHz")

    window.focus()
    window.click("Modulation frequency", "combo box")
    window.find("24 MHz")
    xdotool("key", "Home", "Return")
    window.find(r"6245\.\d* mm")
    wait_for(lambda: not window.has("4.8 MHz"), "the odd value to go")


def test_a_switch_that_is_refused_goes_back(launch):
    window = launch()
    window.click("Exposure", "label")
    window.click("Illumination", "label")

    window.click("LED2 output", "check box")
    window.find(".*led2_enable.*")
    assert window.is_checked("LED output") and not window.is_checked("LED2 output")

    window.click("LED output", "check box")
    wait_for(lambda: window.percent_valid() < 5, "darkness")


def test_a_field_added_to_the_map_gets_an_editor_that_asks_before_harm(launch):
    window = launch(program="TOFSCOPE_EXTENDED")
    entry = "Overdrive <i> value"
    window.find("R&D <b>")
    window.find("Keep it < 50 & cool.")

    window.enter(entry, "AUTO")
    window.wait_for_text(entry, "auto")

    for answer, outcome in ("Cancel", "auto"), ("Write Anyway", "80"):
        window.enter(entry, "80")
        window.find(".*can melt <wires> & more")
        window.press(answer)
        wait_for(lambda: not window.has(".*can melt.*"), "the question to go")
        window.wait_for_text(entry, outcome)

    window.enter(entry, "10")
    window.wait_for_text(entry, "10")
    window.drag("Overdrive <i>", "slider", 0.1, 0.9)
    window.press("Cancel")
    wait_for(lambda: int(window.text(entry)) <= 50, "a safe value")
    knob = window.find("Overdrive <i>", "slider")
    wait_for(lambda: knob.value < 0.5, "the knob to go back")


def test_changes_are_marked_filtered_reset_and_logged(launch):
    window = launch()
    window.enter(TIME, "250us")
    window.find("Reset Integration time", BUTTON)
    window.press("Changed Only")
    wait_for(lambda: not window.has("Modulation frequency", "combo box"), "the rest to go")
    window.press("Reset Integration time")
    window.find("No setting matches.")
    window.press("Changed Only")

    window.press("Hex and Bits")
    window.focus()
    window.select("Register 0xA3")
    window.find("Register 0xA3")
    before = int(window.text(HEX), 16)
    window.press("Bit 4")
    window.wait_for_text(HEX, f"0x{before ^ 16:02X}")
    window.enter(HEX, "zz")
    window.find("“zz” is not a hex number.*")

    window.turn_to("Log")
    wait_for(lambda: "integration_length_1=" in window.text("Log"), "the history")
    window.press("I2C")
    wait_for(lambda: re.search(f"w a2 .. {before ^ 16:02x}", window.text("Log")), "the bus")


def test_profiles_are_saved_compared_and_loaded(launch, tmp_path):
    window = launch("--set", "integration_time=250us")
    window.choose_from_menu("Profiles and Calibration", "Save as Profile…")
    window.choose_file("Save the Profile", tmp_path / "mine.yaml")
    window.find("The settings are in .*mine.yaml")

    window.enter(TIME, "100us")
    window.wait_for_text(TIME, "100 us")
    window.choose_from_menu("Profiles and Calibration", "Compare with Profile…")
    window.choose_file("Compare with a Profile", tmp_path / "mine.yaml")
    window.find("1 Setting Differs")
    window.find("250 us")
    window.press("Done")

    window.choose_from_menu("Profiles and Calibration", "Load Profile…")
    window.choose_file("Load a Profile", tmp_path / "mine.yaml")
    window.wait_for_text(TIME, "250 us")
    window.press("Undo")
    window.wait_for_text(TIME, "100 us")


def test_the_region_of_interest_is_dragged_on_the_image(launch):
    window = launch("--set", "roi=epc635")
    window.find("160 × 60")
    window.press("Drag on Image")
    window.press("Show Depth alone")
    window.wait_for_picture("Depth image", lambda p: coloured(p).mean() < 0.3, "room round it")

    rows, columns = np.nonzero(coloured(window.picture("Depth image")))
    _, _, width, height = window.box("Depth image", "image")
    edge = (columns.max() - 1) / width, np.median(rows) / height
    window.drag_between("Depth image", edge, (edge[0] + 0.1, edge[1]))
    wait_for(lambda: window.figure(r"(\d+) × 60") > 180, "a wider picture")

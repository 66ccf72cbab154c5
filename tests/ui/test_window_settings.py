"""The register panel."""

from desktop import wait_for
from window import xdotool

TIME = "Integration time value"


def test_a_typed_value_takes_units_and_moves_what_depends_on_it(launch):
    window = launch("--set", "integration_time=200us")
    assert window.text(TIME) == "200 us"
    rate = window.figure(r"(.*) fps")

    window.enter(TIME, "8ms")
    window.wait_for_text(TIME, "8000 us")
    wait_for(lambda: window.figure(r"(.*) fps") < 0.6 * rate, "a lower frame rate")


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
    wait_for(lambda: window.figure(r"(.*)% valid") < 5, "darkness")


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
    knob = window.find("Overdrive <i>", "slider").queryValue()
    wait_for(lambda: knob.currentValue < 0.5, "the knob to go back")

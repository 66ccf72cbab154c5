"""Kits that refuse, garble, fall silent or go away."""

import signal

import pytest
from cli import TIMEOUT, wait_for
from scenes import SMALL, assert_scene, record

ENDS = pytest.mark.parametrize("fault", ["gone", "silent"])


@ENDS
def test_vanishing_at_the_first_word(cli, kit, fault):
    kit.fail(kit.FIRST, fault)
    cli.refuse(1, f"{kit.place} does not answer as", "info", kit.source)


def test_vanishing_while_opening(cli, kit):
    kit.fail(kit.TIME, "gone")
    cli.refuse(1, "check its power and its cable", "info", kit.source)


@ENDS
def test_vanishing_while_writing(cli, kit, fault):
    kit.fail(kit.TIME, fault, after=1)
    cli.refuse(1, "its cable; the settings are uncertain", "set", kit.source, "integration_time=9")


@pytest.mark.parametrize("fault", ["gone", "silent", "cut"])
def test_vanishing_while_streaming_leaves_a_whole_recording(cli, kit, fault):
    kit.fail(kit.IMAGE, fault, after=3)
    _, messages = cli.run("record", kit.source, "-o", "x.mcap", "--raw-only", SMALL, status=1)
    assert f"the kit at {kit.place}" in messages
    info = cli.json("info", "x.mcap")
    assert (info["finished"], info["frames"]) == (True, 3)


@ENDS
def test_vanishing_while_stopping(cli, kit, fault):
    kit.fail(kit.STOP, fault, after=3 if kit.STOP == "enableIllumination" else 1)
    _, messages = cli.run("record", kit.source, "-o", "x.mcap", "--frames", 2, SMALL, status=1)
    assert f"the kit at {kit.place}" in messages
    info = cli.json("info", "x.mcap")
    assert (info["finished"], info["frames"]) == (True, 2)


def test_an_interrupt_leaves_the_light_off(cli, kit):
    process = cli.start("record", kit.source, "-o", "x.mcap", "--raw-only", SMALL)
    wait_for(lambda: kit.images > 2)
    process.send_signal(signal.SIGINT)
    process.communicate(timeout=TIMEOUT)
    assert process.returncode == 0 and not kit.light_on


def test_a_refused_command_rolls_the_batch_back(cli, kit):
    kit.fail(kit.TIME, "refuse", after=1)
    _, messages = cli.run("set", kit.source, "modulation_frequency=6", "integration_time=9",
                          status=1)
    assert "the kit refused" in messages and "nothing was changed" in messages
    assert kit.mhz == 12


def test_a_refused_register_rolls_the_commands_back(cli, kit):
    cli.run("set", kit.source, "host.min_amplitude=1")
    kit.fail(kit.WRITE, "refuse", after=kit.counts[kit.WRITE])
    cli.refuse(1, "nothing was changed", "set", kit.source, "modulation_frequency=6", "0x8b=4")
    assert (kit.mhz, kit.registers[0x8B]) == (12, 1)


def test_a_failed_write_that_the_kit_does_not_report(cli, kit):
    write = kit.write_register
    kit.write_register = lambda address, value: address == 0x8B or write(address, value)
    cli.refuse(1, "0x8B reads back 0x01 instead of 0x04; nothing was changed", "set", kit.source,
               "modulation_frequency=6", "0x8b=4")
    assert kit.mhz == 12


def test_a_refused_image_ends_the_stream(cli, kit):
    kit.fail(kit.IMAGE, "refuse")
    cli.refuse(1, "the kit refused", "export", kit.source, "-o", "x.npy")
    assert not kit.light_on


def test_images_of_the_wrong_size_are_counted(cli, kit):
    kit.fail(kit.IMAGE, "short", after=1)
    kit.fail(kit.IMAGE, "long", after=3)
    result = record(cli, kit, 4)
    assert (result["frames"], result["dropped"], result["dropped_by"]["decoder"]) == (4, 2, 2)
    assert_scene(cli.plane("x.mcap", "depth", "--frames", ":"))


def test_nothing_but_damage_ends_the_stream(cli, kit):
    kit.fail(kit.IMAGE, "short", count=100)
    cli.refuse(1, "10 images in a row were damaged", "export", kit.source, "-o", "x.npy", SMALL)


def test_another_chip(cli, kit):
    kit.eeprom[0xFA] = 4
    cli.refuse(1, "part type 0x04, but an epc660", "info", kit.source)


def test_the_other_kit(cli, start):
    evalkit, tofcam = start("evalkit"), start("udp")
    cli.refuse(1, f"use evalkit:{evalkit.place}", "info", f"tofcam:{evalkit.place}")
    cli.refuse(1, f"use tofcam:{tofcam.place}", "info", f"evalkit:{tofcam.place}")


@pytest.mark.parametrize("link", ["evalkit", "udp"])
def test_nothing_listening(cli, start, link):
    kit = start(link)
    kit.close()
    cli.refuse(1, f"nothing listens at {kit.place}", "info", kit.source)


@pytest.mark.parametrize("source, words", [
    ("evalkit:", "no kit is named"),
    ("tofcam:", "no kit is named"),
    ("tofcam::50660", "no kit is named"),
    ("evalkit:127.0.0.1:0", "is no port"),
    ("evalkit:127.0.0.1:1:2", "HOST or HOST:PORT"),
    ("evalkit:127.0.0.1:1,images=tcp", 'unknown option "images"'),
    ("tofcam:127.0.0.1:1,row=top_first", "did you mean rows"),
    ("tofcam:127.0.0.1:1,lens", "lens has no value"),
    ("tofcam:127.0.0.1:1,image_port=70000", "is no port"),
])
def test_wrong_names(cli, source, words):
    cli.refuse(2, words, "info", source)

"""probe on the kits, which must leave them as they were."""

import copy

import pytest


def snapshot(kit):
    return copy.deepcopy({name: getattr(kit, name, None) for name in [
        "state", "roi", "times", "mhz", "binning", "hdr", "compensation", "transport", "host"]})


@pytest.mark.parametrize("link, options, firmware, picture", [
    ("evalkit", {}, "2.12.0", "307200 samples of DCS"),
    ("evalkit", {"prefixed": True}, "2.12.0", "307200 samples of DCS"),
    ("serial", {}, "3.50", "DCS of 320x240"),
    ("udp", {}, "3.50", None),
])
def test_probe(cli, start, link, options, firmware, picture):
    kit = start(link, **options)
    before, registers = snapshot(kit), bytes(kit.registers)
    assert not cli.json("probe", kit.source, "--passive")["started"] and kit.images == 0

    report = cli.json("probe", kit.source)
    assert (report["model"], report["device"]["firmware"]) == ("epc660", firmware)
    if picture:
        assert picture in report["picture"] and report["first_frame"]["bytes"] >= 614400
    else:
        assert kit.images == 0 and "record --wire" in report["notes"][0]
    assert (snapshot(kit), kit.registers) == (before, registers)

    # The image is asked for with the corrections that the kit was found with.
    if link == "serial":
        kit.complaints.remove("the samples would not be raw")

"""The built daemon drives an emulated BIFC behind a pty."""

import pytest

from harness import wait_for


@pytest.fixture
def config(lab):
    return f"""
        [display led]
        protocol = bifc
        port = {lab.path("tty")}
        columns = 4
        emulator = bad_data=taken
    """


def test_digits_points_and_brightness(lab, config):
    board = lab.emulators(config)["led"]
    daemon = lab.daemon(config)
    daemon.wait_online("led")
    assert daemon.command("led", text=-5.2, brightness=20)["status"] == "done"
    assert board.glass() == [" -5.2"]
    assert board.look()["details"]["level"] == 3
    assert board.wire().largest_backlog == 1

    board.poke(power=False)
    board.poke(power=True)
    board.wait_glass(" -5.2")


def test_a_board_left_in_the_middle_of_a_command(lab, config):
    board = lab.emulators(config)["led"]
    board.noise("to_device", b"W")
    wait_for(lambda: b"W" in board.wire().to_host, "the board to ask for a position")

    daemon = lab.daemon(config)
    daemon.wait_online("led")
    assert daemon.command("led", text="HELP")["status"] == "done"
    assert board.glass() == ["HELP"]

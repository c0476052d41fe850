"""Stored state, with real processes, locks and disks that hang."""

import os

from harness import wait_for

LCD = "[display lcd]\nprotocol = superlcd\nport = emulator\nsensors = none\n"


def stored_in(folder):
    return f"[daemon]\nstate_dir = {folder}\n{LCD}"


def test_two_daemons_with_one_folder_keep_their_own_state_in_any_order(lab):
    first, second = lab.daemon(stored_in("state")), lab.daemon(stored_in("state"))
    assert "locked" not in first.log()
    assert f"locked by another displayd, so this one stores in {lab.path('state')}/" in second.log()
    first.command("lcd", text="first")
    second.command("lcd", text="second")
    for order in (second, first), (first, second):
        for daemon in order:
            daemon.stop()
        for daemon in order:
            daemon.start()
        first.wait_shown("lcd", "first")
        second.wait_shown("lcd", "second")
    assert "second" not in lab.path("state/state.json").read_text()


def test_a_killed_daemon_leaves_no_lock(lab):
    lab.daemon(stored_in("state")).kill()
    assert "locked" not in lab.daemon(stored_in("state")).log()


def test_a_mistyped_folder_costs_nothing(lab):
    daemon = lab.daemon(stored_in("state"))
    daemon.command("lcd", line1="good")
    daemon.configure(stored_in("stat"))
    daemon.restart()
    daemon.command("lcd", line2="meanwhile")
    daemon.reload(stored_in("state"))
    daemon.wait_shown("lcd", "good", "meanwhile")
    daemon.restart()
    daemon.wait_shown("lcd", "good", "meanwhile")


def test_a_write_that_hangs_is_reported_and_its_folder_can_be_left(lab):
    daemon = lab.daemon(stored_in("state"))
    os.mkfifo(lab.path("state/state.json.new"))
    daemon.command("lcd", text="first")
    daemon.wait_log("state.json: the disk has not answered")
    assert daemon.command("lcd", text="kept")["status"] == "done"
    daemon.reload(stored_in("other"))
    daemon.restart()
    daemon.wait_shown("lcd", "kept")


def test_an_unchanged_state_leaves_the_file_alone(lab):
    daemon = lab.daemon(stored_in("state"))
    daemon.command("lcd", text="same", brightness=30)
    file = lab.path("state/state.json")
    wait_for(file.exists, "the state to be stored")
    with file.open() as first:
        for _ in range(2):
            daemon.command("lcd", text="same", brightness=30)
            daemon.restart()
        assert os.path.samestat(os.fstat(first.fileno()), file.stat())


def test_a_state_that_the_child_composes_comes_back_whole(lab):
    text = "\U00020BB7" * 1024
    daemon = lab.daemon(stored_in("state"))
    for number in range(32):
        daemon.command("lcd", screen=f"s{number}", text=text, line1=text, line2=text)
    daemon.restart()
    assert lab.path("state/state.json").stat().st_size > 256 * 1024
    assert [screen["line2"] for screen in daemon.state("lcd")["screens"]] == [text] * 32

"""What the daemon says while it stops is still true afterwards."""

import contextlib
import http.client
import itertools
from concurrent.futures import ThreadPoolExecutor

from harness import wait_for
from http_lab import UNPLUGGED


def test_a_command_during_the_last_write_of_the_state_is_stored_or_refused(lab):
    daemon = lab.daemon(f"[daemon]\nstate_dir = {lab.path('state')}\n{UNPLUGGED}")
    kept = []

    def flood():
        with contextlib.suppress(OSError, http.client.HTTPException):
            for number in itertools.count():
                if daemon.command("away", text=number)["status"] == "pending":
                    kept.append(number)

    with ThreadPoolExecutor() as pool:
        pool.submit(flood)
        wait_for(lambda: len(kept) > 10, "commands to flow")
        daemon.stop()
    daemon.start()
    assert int(daemon.state("away")["screens"][0]["text"]) >= kept[-1]

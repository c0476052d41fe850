"""The built programs, and a child process with a log."""

import os
import re
import signal
import subprocess
from pathlib import Path
from typing import Any, Callable, Mapping, Sequence

from .waiting import TIMEOUT, wait_for

ROOT = Path(__file__).resolve().parents[3]
BUILD = ROOT / os.environ.get("DISPLAYD_BUILD", "build/test")
DISPLAYD = BUILD / "displayd"

SANITIZER_REPORT = re.compile(r"(ERROR|WARNING): \w+Sanitizer|: runtime error: ")
# What a systemd that runs the tests would otherwise hand down.
NOT_INHERITED = ("NOTIFY_SOCKET", "WATCHDOG_USEC", "WATCHDOG_PID", "JOURNAL_STREAM",
                 "STATE_DIRECTORY", "CREDENTIALS_DIRECTORY")


def shim(name: str) -> Path:
    """The library built from tests/shims/NAME_shim.c."""
    path = BUILD / "tests" / f"{name}_shim.so"
    assert path.exists(), f"{path} is not built"
    return path


def environment(env: Mapping[str, Any] | None = None,
                preload: Sequence[str] = ()) -> dict[str, str]:
    result = {name: value for name, value in os.environ.items() if name not in NOT_INHERITED}
    result.update({name: str(value) for name, value in (env or {}).items()})
    result["ASAN_OPTIONS"] = "verify_asan_link_order=0:" + result.get("ASAN_OPTIONS", "")
    result.setdefault("UBSAN_OPTIONS", "print_stacktrace=1")
    if preload:
        result["LD_PRELOAD"] = " ".join(str(shim(name)) for name in preload)
    return result


def run_displayd(*args: Any, env: Mapping[str, Any] | None = None, preload: Sequence[str] = (),
                 timeout: float = TIMEOUT) -> subprocess.CompletedProcess[str]:
    """For the uses that end by themselves, such as --check."""
    result = subprocess.run([DISPLAYD, *map(str, args)], env=environment(env, preload),
                            stdin=subprocess.DEVNULL, capture_output=True, text=True,
                            errors="replace", timeout=timeout)
    assert not SANITIZER_REPORT.search(result.stderr), result.stderr
    return result


class Process:
    """Its files are `stem` with a suffix. Its log spans all its runs."""

    def __init__(self, stem: Path) -> None:
        self.config_path, self.log_path = stem.with_suffix(".conf"), stem.with_suffix(".log")
        self.popen: subprocess.Popen[bytes] | None = None
        self.log_path.touch()

    def spawn(self, command: Sequence[Any], **options: Any) -> None:
        assert self.popen is None, "it was started already"
        with self.log_path.open("ab") as log:
            streams = {"stdin": subprocess.DEVNULL, "stdout": log, "stderr": log}
            self.popen = subprocess.Popen(list(map(str, command)), **{**streams, **options})

    @property
    def pid(self) -> int:
        return self.popen.pid

    @property
    def running(self) -> bool:
        return self.popen is not None and self.popen.poll() is None

    def log(self) -> str:
        return self.log_path.read_text(errors="replace")

    def wait_log(self, text: str, count: int = 1) -> None:
        """Until the log has `text`, that many times."""
        wait_for(lambda: self.log().count(text) >= count, f"{text!r} in {self.log_path.name}")

    def wait_ready(self, ready: Callable[[], bool]) -> None:
        wait_for(lambda: not self.running or ready(), f"the start of {self.log_path.stem}")
        assert self.running, f"it ended with status {self.wait_exit()}:\n{self.log()}"

    def signal(self, number: int) -> None:
        self.popen.send_signal(number)

    def stall(self) -> None:
        """Freezes it, with its connections open, until `resume`."""
        self.signal(signal.SIGSTOP)
        status = Path(f"/proc/{self.pid}/status")
        wait_for(lambda: "(stopped)" in status.read_text(), "the process to freeze")

    def resume(self) -> None:
        self.signal(signal.SIGCONT)

    def wait_exit(self) -> int:
        """Returns its exit status. One that does not end in time is killed."""
        popen, self.popen = self.popen, None
        with popen:
            try:
                return popen.wait(TIMEOUT)
            finally:
                popen.kill()

    def kill(self) -> None:
        self.signal(signal.SIGKILL)
        self.wait_exit()

    def stop(self) -> None:
        """It must end with status 0 on SIGTERM, and never have upset a sanitizer."""
        if self.popen is not None:
            self.resume()  # first: a later SIGCONT can hang LeakSanitizer as it stops the process
            self.signal(signal.SIGTERM)
            status = self.wait_exit()
            assert status == 0, f"{self.log_path.stem} ended with status {status}:\n{self.log()}"
        assert not SANITIZER_REPORT.search(self.log()), self.log()

    def close(self) -> None:
        """Stops it for good, with the checks that belong to the end of a test."""
        self.stop()

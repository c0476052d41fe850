"""A Debian guest in QEMU, from the image of build-image. Nothing that it writes is kept."""

import base64
import contextlib
import json
import socket
import tarfile
from pathlib import Path
from typing import Any, Mapping

from harness import ROOT, wait_for
from harness.process import Process

IMAGE = ROOT / "build/vm"
PATIENCE = 600.0  # the processor is emulated


class Guest(Process):
    """
    `files` appear in it at the paths that are their keys. Its /dev/ttyS1, and the USB adapter of
    `plug`, lead to TCP ports on the host's loopback. It has no network. Its log is its console.
    """

    def __init__(self, stem: Path, files: Mapping[str, Path], serial_port: int,
                 usb_port: int) -> None:
        super().__init__(stem)
        self._stem, self._files = stem, files
        self._ports = {"serial": serial_port, "usb": usb_port}
        self._cleanup = contextlib.ExitStack()

    def _command_line(self) -> list[Any]:
        command = ["qemu-system-x86_64", "-nodefaults", "-no-reboot", "-display", "none",
                   "-nic", "none", "-m", 768, "-cpu", "max", "-device", "virtio-rng-pci",
                   # The kernel has no gpio-sim, but gives this board a GPIO chip.
                   "-smbios", "type=1,manufacturer=PC Engines", "-smbios", "type=2,product=apu2",
                   "-kernel", IMAGE / "vmlinuz", "-initrd", IMAGE / "initrd",
                   "-append", "console=ttyS0 quiet panic=-1 mitigations=off",
                   "-drive", f"file={IMAGE}/root.img,format=raw,if=virtio,snapshot=on",
                   "-drive", f"file={self._stem}.tar,format=raw,if=virtio,readonly=on",
                   "-serial", "stdio", "-serial", "chardev:serial", "-device", "qemu-xhci",
                   "-device", "virtio-serial", "-device", "virtserialport,chardev=agent,name=agent",
                   "-mon", "qmp,mode=control"]
        for name, port in self._ports.items():
            command += ["-chardev", f"socket,id={name},host=127.0.0.1,port={port},nodelay=on"]
        return command

    def start(self) -> None:
        with tarfile.open(f"{self._stem}.tar", "w") as archive:
            for name, path in self._files.items():
                archive.add(path, name)
        command, channels = self._command_line(), {}
        with contextlib.ExitStack() as far_ends:
            descriptors = []
            for name in "agent", "qmp":
                near, far = socket.socketpair()
                with near:
                    near.settimeout(PATIENCE)
                    channels[name] = self._cleanup.enter_context(near.makefile("rw"))
                descriptors.append(far_ends.enter_context(far).fileno())
                command += ["-chardev", f"socket,id={name},fd={far.fileno()}"]
            self.spawn(command, pass_fds=descriptors)
        self._agent, self._qmp = channels["agent"], channels["qmp"]
        assert self._agent.readline() == "ready\n", self.log()
        self._tell_qemu("qmp_capabilities")
        self.run("tar -xf /dev/vdb -C /")

    def close(self) -> None:
        with self._cleanup:
            self.stop()

    def _tell_qemu(self, command: str, **arguments: Any) -> None:
        print(json.dumps({"execute": command, "arguments": arguments}), file=self._qmp, flush=True)
        while "return" not in (answer := json.loads(self._qmp.readline())):
            assert "error" not in answer, answer

    def plug(self) -> None:
        self._tell_qemu("device_add", driver="usb-serial", id="adapter", chardev="usb",
                        serial="TEST")

    def unplug(self) -> None:
        self._tell_qemu("device_del", id="adapter")

    def attempt(self, script: str) -> tuple[int, str]:
        """Runs it as root in `bash -e`. Returns its exit status and all its output."""
        print(base64.b64encode(script.encode()).decode(), file=self._agent, flush=True)
        status, _, output = self._agent.readline().partition(" ")
        return int(status), base64.b64decode(output).decode(errors="replace")

    def run(self, script: str) -> str:
        status, output = self.attempt(script)
        assert status == 0, f"{script}\nended with status {status}:\n{output}"
        return output

    def wait(self, script: str, text: str) -> None:
        """Until its output has the text."""
        wait_for(lambda: text in self.attempt(script)[1],
                 lambda: f"{text!r} from {script}, but got {self.attempt(script)[1]}", PATIENCE / 4)

    def write(self, path: str, text: str) -> None:
        self.run(f"base64 -d >{path} <<<'{base64.b64encode(text.encode()).decode()}'")

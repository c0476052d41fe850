"""The built daemon, a real broker and emulated devices, for tests, soaks and benchmarks.

    def test_text(lab, broker, mqtt):
        config = f'''
            [display kitchen]
            protocol = superlcd
            port = {lab.path("tty")}
        '''
        device = lab.emulators(config)["kitchen"]
        daemon = lab.daemon(config, broker=broker)
        daemon.wait_online("kitchen")
        assert daemon.command("kitchen", text="Hello")["status"] == "done"
        device.wait_glass("Hello")
        mqtt.wait_retained("displayd/kitchen/availability", "online")

Outside pytest: `with Lab(folder) as lab`. The programs come from $DISPLAYD_BUILD, or build/test.
"""

from .broker import Broker
from .daemon import Daemon
from .emulators import Device, Emulators
from .http_client import EventStream, HttpClient, Response
from .lab import Lab
from .mqtt_client import Message, MqttClient
from .ports import free_port
from .process import BUILD, DISPLAYD, ROOT, run_displayd, shim
from .waiting import TIMEOUT, wait_equal, wait_for

__all__ = [
    "BUILD", "DISPLAYD", "ROOT", "TIMEOUT", "Broker", "Daemon", "Device", "Emulators",
    "EventStream", "HttpClient", "Lab", "Message", "MqttClient", "Response", "free_port",
    "run_displayd", "shim", "wait_equal", "wait_for",
]

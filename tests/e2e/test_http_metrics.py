"""/metrics."""

import subprocess

from harness import wait_for
from http_lab import LCD, PATH, UNPLUGGED, metrics, start


def test_promtool_accepts_them(lab):
    daemon = start(lab, LCD + UNPLUGGED)
    daemon.command("lcd", text="Hello", read="temperature")
    response = daemon.http.get("/metrics")
    assert response.headers["Content-Type"].startswith("text/plain; version=0.0.4")
    check = subprocess.run(["promtool", "check", "metrics"], input=response.text, text=True,
                           capture_output=True)
    assert (check.returncode, check.stdout + check.stderr) == (0, "")


def test_commands_are_counted_and_timed(lab):
    daemon = start(lab, LCD.replace("57600", "9600") + UNPLUGGED)
    daemon.wait_offline("away", "/nonexistent")
    for letter in "abc":
        daemon.command("lcd", text=letter * 20)
    daemon.command("lcd", txet="typo")
    daemon.http.post(PATH, " " * 70000)
    daemon.command("away", text="later")

    values = metrics(daemon)
    assert {key: value for key, value in values.items() if "commands_total" in key and value} == {
        'commands_total{display="lcd",status="done"}': 3,
        'commands_total{display="lcd",status="error"}': 2,
        'commands_total{display="away",status="pending"}': 1,
    }
    buckets = {key.split('"')[3]: value for key, value in values.items()
               if key.startswith('command_duration_seconds_bucket{display="lcd"')}
    assert list(buckets.values()) == sorted(buckets.values())
    assert (buckets["0.01"], buckets["10"], buckets["+Inf"]) == (0, 3, 3)  # 20 bytes take 21 ms
    assert values['command_duration_seconds_count{display="lcd"}'] == 3
    assert 0.06 < values['command_duration_seconds_sum{display="lcd"}'] < 30
    assert (values['online{display="lcd"}'], values['online{display="away"}']) == (1, 0)
    assert values['display_info{display="lcd",protocol="superlcd"}'] == 1


def test_bytes_are_those_on_the_wire(lab):
    config = f"[display lcd]\nprotocol = superlcd\nport = {lab.path('tty')}\nsensors = none\n"
    device = lab.emulators(config)["lcd"]
    daemon = start(lab, config)
    daemon.command("lcd", text="Hello", read="temperature")

    def agree():
        values, wire = metrics(daemon), device.wire()
        return (values['sent_bytes_total{display="lcd"}'] == len(wire.to_device) > 5
                and values['received_bytes_total{display="lcd"}'] == len(wire.to_host) > 0)
    wait_for(agree)


def test_an_outage_shows(lab):
    daemon = start(lab)
    daemon.forgive_losses()
    temperature = 'sensor_value{display="lcd",sensor="temperature"}'
    daemon.poke("lcd", sensor="temperature", value=-7.5)
    wait_for(lambda: metrics(daemon).get(temperature) == -7.5)
    assert metrics(daemon)['reconnects_total{display="lcd"}'] == 0

    daemon.poke("lcd", power=False)
    daemon.wait_offline("lcd")
    assert temperature not in metrics(daemon)
    daemon.poke("lcd", power=True)
    daemon.wait_online("lcd")
    values = metrics(daemon)
    assert values['reconnects_total{display="lcd"}'] == 1
    assert values['timeouts_total{display="lcd"}'] >= 3
    assert values['retries_total{display="lcd"}'] >= 2


def test_waiting_actions_are_the_queue(lab):
    daemon = start(lab, LCD.replace("57600", "9600"))
    depth = 'queue_depth{display="lcd"}'
    assert metrics(daemon)[depth] == 0
    daemon.stall()
    reads = [daemon.http.send("POST", PATH, {"read": "temperature"}) for _ in range(60)]
    scrape = daemon.http.send("GET", "/metrics")
    daemon.resume()
    assert f"displayd_{depth} 0\n" not in scrape.getresponse().read().decode()
    assert {read.getresponse().status for read in reads} == {200}
    assert metrics(daemon)[depth] == 0
    for connection in *reads, scrape:
        connection.close()

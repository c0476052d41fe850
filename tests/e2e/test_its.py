"""The built daemon against DCA2X16 and MCA2X16 emulators behind a pty."""

from harness import wait_equal, wait_for
from home_assistant import render
from mqtt_support import retained

# A busy machine can hand a string to the emulator late, and so shorten the silence behind it.
MARGIN = "string_margin = 0.3"


def test_dca2x16_shows_text_and_publishes_readings(lab, broker, mqtt):
    config = f"""
        [display meter]
        protocol = dca2x16
        port = {lab.path("tty")}
        line1 = 7seg 4
        line2 = 14seg 10
        {MARGIN}
        emulator = wiring=bpadgcfe inverted=true literal=true status_answer=old_mode
    """
    device = lab.emulators(config)["meter"]
    device.poke(sensor="light_raw", value=234)
    device.poke(sensor="input_voltage", value=12.03)
    daemon = lab.daemon(config, broker=broker)
    daemon.wait_online("meter")
    assert daemon.command("meter", line1="-5.2", line2="Garden")["status"] == "done"
    device.wait_glass(" -5.2", "Garden")
    mqtt.wait_retained("displayd/meter/sensor/light_raw", "234")
    mqtt.wait_retained("displayd/meter/sensor/input_voltage", "12.03")

    device.forgive_losses()  # the power may come back in the middle of a command
    device.poke(power=False)
    device.poke(power=True)
    device.wait_glass(" -5.2", "Garden")
    assert device.look()["stores"] == 1


def test_readings_in_a_disproved_format_are_withdrawn(lab, broker, mqtt):
    config = f"""
        [display meter]
        protocol = dca2x16
        port = {lab.path("tty")}
        sensors = light_raw:0.5
        {MARGIN}
        emulator = number_format=binary
    """
    topic = "displayd/meter/sensor/light_raw"
    device = lab.emulators(config)["meter"]
    device.poke(sensor="light_raw", value=564)
    daemon = lab.daemon(config, broker=broker)
    mqtt.wait_retained(topic, "234")

    device.poke(sensor="light_raw", value=1023)
    wait_for(lambda: topic not in retained(broker))
    wait_equal(lambda: mqtt.latest("displayd/meter/state").json["sensors"], {})
    device.poke(sensor="light_raw", value=564)
    assert "number_format = binary" in daemon.command("meter", read="light_raw")["error"]["message"]
    assert daemon.http.get("/api/v1/displays/meter/sensors/light_raw").status == 502
    assert topic not in retained(broker)

    entity = wait_for(lambda: mqtt.latest("homeassistant/sensor/displayd_meter/light_raw/config"))
    states = [render(entity.json["value_template"], value=payload) for payload in ("0", "")]
    assert states == ["0", "None"]

    daemon.reload(config + "number_format = binary\n")
    mqtt.wait_retained(topic, "564")


def test_sixteen_slaves_with_one_dead_and_one_that_restarts(lab):
    config = "".join(f"""
        [display slave{address}]
        protocol = mca2x16
        port = {lab.path("bus")}
        baud = 57600
        address = {address}
        echo = true
        line1 = 7seg 3
        segment_order = pgfedcba
        sensors = none
    """ for address in range(16))
    devices = lab.emulators(config)
    devices["slave5"].poke(power=False)
    daemon = lab.daemon(config)
    living = [address for address in range(16) if address != 5]
    daemon.wait_online(*(f"slave{address}" for address in living))
    daemon.wait_offline("slave5")

    assert daemon.command("slave5", text="105")["status"] == "pending"
    for address in living:
        assert daemon.command(f"slave{address}", text=100 + address)["status"] == "done"
    devices["slave11"].poke(power=False)
    devices["slave11"].poke(power=True)
    devices["slave5"].poke(power=True)
    wait_equal(lambda: [devices[f"slave{address}"].glass() for address in range(16)],
               [[str(100 + address)] for address in range(16)])
    assert devices["slave11"].look()["details"]["restarts"] == 1

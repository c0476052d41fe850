"""The 32-bit ARM program under qemu-user, which tests/arm/run puts in the harness's hands."""

import pytest

from harness import BUILD, ROOT, Lab, run_displayd

ELF_32_BIT, ELF_ARM = 1, 40


@pytest.fixture
def lab(tmp_path):
    with Lab(tmp_path) as lab:
        yield lab


def test_it_is_32_bit_arm():
    header = (BUILD / "objects/displayd").read_bytes()[:20]
    assert (header[4], header[18]) == (ELF_32_BIT, ELF_ARM)


@pytest.mark.parametrize("config", sorted(ROOT.glob("config/**/*.conf")), ids=lambda p: p.stem)
def test_it_accepts_our_configs(config):
    result = run_displayd("--check", "-c", config)
    assert result.returncode == 0, result.stderr


def test_every_demo_display_takes_text_and_has_it_back_after_a_restart(lab):
    broker = lab.broker()
    mqtt = lab.mqtt(broker)
    daemon = lab.daemon("[daemon]\nstate_dir = state", broker=broker, args=["--demo"])
    names = [state["name"] for state in daemon.http.get("/api/v1/displays").json["displays"]]
    assert "superlcd" in names
    for name in names:
        mqtt.wait_retained(f"displayd/{name}/availability", "online")
        # A year in microseconds is far beyond 32 bits.
        result = mqtt.command(name, text="1234", align="left", ttl=365 * 86400)
        assert result["status"] == "done", result
    daemon.restart()
    for name in names:
        daemon.wait_shown(name, "1234")

"""Text as people send it, and the config's keys for it, through the built daemon."""

import re

from harness import run_displayd

LCD = "[display lcd]\nprotocol = superlcd\nport = emulator\n"


def test_a_doubtful_config_is_valid_and_warned_of_at_a_check_a_start_and_a_reload(lab):
    daemon = lab.daemon(LCD + "night = 22:30-06:30 5\n")
    warning = f"warning: {daemon.config_path}:4: night: this display cannot dim"
    assert warning in daemon.log()
    result = run_displayd("--check", "-c", daemon.config_path)
    assert result.returncode == 0 and "is valid" in result.stdout and warning in result.stderr

    daemon.reload(LCD + "brightness = 40\n")
    daemon.wait_log(f"warning: {daemon.config_path}:4: brightness: this display cannot dim")
    daemon.wait_log("reloaded the config")
    settings = daemon.state("lcd")["settings"]
    assert (settings["brightness"], settings["effective_brightness"]) == (40, 100)


def test_a_locale_reaches_the_glass_and_nothing_else(lab, broker, mqtt):
    daemon = lab.daemon("[daemon]\nlocale = de_DE.UTF-8\nstate_dir = state\n"
                        + LCD + "scroll_step = 0.25\n",
                        broker=broker, env={"LC_ALL": "de_DE.UTF-8"})
    mqtt.wait_retained("displayd/lcd/availability", "online")
    daemon.poke("lcd", sensor="temperature", value=21.5)
    assert mqtt.command("lcd", line1={"value": 21.46}, line2={"clock": "%a"}, dwell=2.5,
                        read="temperature")["data"] == {"value": 21.5}
    mqtt.wait_retained("displayd/lcd/sensor/temperature", "21.5")
    state = daemon.state("lcd")
    assert state["shown"][0] == "21,46" and state["shown"][1] in "Mo Di Mi Do Fr Sa So".split()
    assert (state["screens"][0]["line1"], state["screens"][0]["dwell"]) == ({"value": 21.46}, 2.5)
    metrics = daemon.http.get("/metrics").text
    assert " 21.5\n" in metrics and not re.search(r"\d,\d", metrics)
    daemon.stop()
    assert "21.46" in lab.path("state/state.json").read_text()


def test_a_missing_reading_and_a_word_in_its_own_script_outlast_a_restart(lab):
    daemon = lab.daemon("[daemon]\nstate_dir = state\n"
                        "[display lcd]\nprotocol = hd44780\nport = emulator\nline_break = |\n")
    assert daemon.state("lcd")["capabilities"]["line_break"] == "|"
    result = daemon.command("lcd", text="|Двері", line1={"value": "unavailable", "suffix": "°C"})
    assert "unavailable" in result["warnings"][0]
    daemon.restart()
    daemon.wait_shown("lcd", "--°C", "Двері")
    assert daemon.state("lcd")["screens"][0]["line1"] == {"value": None, "suffix": "°C"}

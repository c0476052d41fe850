"""Text as people send it, and the config's keys for it, through the built daemon."""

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

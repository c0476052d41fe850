"""What `cmake --install` puts in place: program, unit, config and manuals."""

import os
import re
import shlex
import subprocess

import pytest

from harness import BUILD, DISPLAYD, ROOT, run_displayd

DEFAULT_CONFIG = (ROOT / "config/displayd.conf").read_text()
REFERENCE = (ROOT / "docs/configuration.md").read_text()


def run(*command, **options):
    result = subprocess.run(command, capture_output=True, text=True, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result


def install(prefix, destination=""):
    run("cmake", "--install", BUILD, "--prefix", prefix,
        env={**os.environ, "DESTDIR": str(destination)})


def unit_below(prefix):
    return prefix / "lib/systemd/system/displayd.service"


def start_command(unit):
    return shlex.split(re.search("^ExecStart=(.*)", unit.read_text(), re.MULTILINE)[1])


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    prefix = tmp_path_factory.mktemp("install") / "a prefix"
    install(prefix)
    return prefix


def test_the_units_command_runs_the_installed_program_on_the_installed_config(prefix):
    command = start_command(unit_below(prefix))
    assert command == [f"{prefix}/bin/displayd", "-c", f"{prefix}/etc/displayd/displayd.conf"]
    assert "is valid: 0 displays" in run(*command, "--check", cwd="/").stdout


def test_the_blueprint_is_where_the_manual_says(prefix):
    path = "share/doc/displayd/home-assistant/notification.yaml"
    assert f"/usr/{path}" in (ROOT / "docs/home-assistant.md").read_text()
    assert (prefix / path).read_text().startswith("blueprint:")


@pytest.mark.parametrize("standard", ["/usr", "/usr/local"])
def test_a_standard_prefix_has_its_config_in_etc_and_never_overwrites_it(tmp_path, standard):
    config = tmp_path / "etc/displayd/displayd.conf"
    install(standard, tmp_path)
    assert config.read_text() == DEFAULT_CONFIG
    assert start_command(unit_below(tmp_path / standard[1:])) == \
        [f"{standard}/bin/displayd", "-c", "/etc/displayd/displayd.conf"]
    config.write_text("; mine\n")
    install(standard, tmp_path)
    assert config.read_text() == "; mine\n"
    assert "/etc/" not in (BUILD / "install_manifest.txt").read_text()


def test_systemd_accepts_every_line_of_the_unit(prefix, tmp_path):
    unit = tmp_path / "displayd.service"
    verify = ["systemd-analyze", "verify", "--man=no", "--recursive-errors=no", unit]
    unit.write_text(unit_below(prefix).read_text())
    assert run(*verify).stderr == ""
    unit.write_text(unit.read_text().replace("WatchdogSec=", "WatchdogSecs="))
    assert subprocess.run(verify, capture_output=True).returncode != 0


def test_the_units_exposure_is_at_most_2(prefix):
    run("systemd-analyze", "security", "--offline=true", "--threshold=20", unit_below(prefix))


def test_the_program_is_linked_hardened():
    headers = run("readelf", "--wide", "--segments", "--dynamic", DISPLAYD).stdout
    assert re.search(r"Flags:.* NOW PIE", headers)
    assert "GNU_RELRO" in headers
    assert re.search(r"GNU_STACK.* RW ", headers)


def check(folder, config):
    (folder / "http_token").write_text("token")
    (folder / "test.conf").write_text(config)
    result = run_displayd("--check", "-c", folder / "test.conf")
    assert result.returncode == 0, result.stderr
    return result.stdout


def test_the_examples_in_the_default_config_are_valid_alone_and_together(tmp_path):
    examples = [re.sub("(?m)^;", "", block)
                for block in re.findall(r"(?m)(?:^;.*\n)+", DEFAULT_CONFIG)]
    assert "3 displays" in check(tmp_path, "".join(examples))
    for example in examples:
        if not example.startswith("[screen"):
            check(tmp_path, example)


def test_the_examples_in_the_manuals_are_valid(tmp_path):
    page = (ROOT / "docs/man/displayd.conf.5").read_text()
    assert "1 display" in check(tmp_path, re.search(r"(?s)\.EX\n(.*)\.EE", page)[1])
    assert "1 display" in check(tmp_path, re.search(r"(?s)```ini\n(.*?)```", REFERENCE)[1])


@pytest.mark.parametrize("example", sorted(ROOT.glob("config/examples/*.conf")),
                         ids=lambda path: path.stem)
def test_an_installed_example_is_valid(prefix, example):
    result = run_displayd("--check", "-c", prefix / "share/doc/displayd/examples" / example.name)
    assert result.returncode == 0, result.stderr


def test_the_manuals_name_every_option():
    options = set(re.findall(r"--[a-z-]+", run_displayd("--help").stdout))
    assert "--check" in options
    for manual in REFERENCE, (ROOT / "docs/man/displayd.8").read_text().replace("\\-", "-"):
        assert options <= set(re.findall(r"--[a-z-]+", manual))


@pytest.mark.parametrize("page", ["man8/displayd.8", "man5/displayd.conf.5"])
def test_a_man_page_renders_without_warnings(prefix, page):
    assert run("groff", "-man", "-Tutf8", "-ww", "-z", prefix / "share/man" / page).stderr == ""

"""Forms and queries, as curl sends them, and the bodies that only look like one."""

import json
import subprocess

import pytest

from http_lab import PATH, QUIET, connect, read_until, refusal, start

MULTIPART = {"Content-Type": "multipart/form-data; boundary=cut"}
PART = '--cut\r\nContent-Disposition: form-data; name="text"\r\n\r\nHi\r\n'


@pytest.fixture
def daemon(lab):
    return start(lab, QUIET)


def curl(daemon, route, *args):
    return json.loads(subprocess.run(
        ["curl", "-sSg", "--noproxy", "*", *args, daemon.http.url(PATH + route)],
        capture_output=True, check=True).stdout)


def text(daemon):
    return daemon.state("lcd")["screens"][0]["text"]


def test_a_form_is_decoded(lab, daemon):
    lab.path("note").write_bytes("Küche\r\nzwei\r\n".encode("utf-16"))
    for route in "/text", "":
        for args, expected in [
            (["--data-urlencode", "text=Hi there 21°C"], "Hi there 21°C"),
            (["--data-urlencode", 'text={"a": 1}&b+c=50%'], '{"a": 1}&b+c=50%'),
            (["-d", "TEXT=K%FCche+21.50"], "Küche 21.50"),
            (["-d", "text=x=2 or 50%"], "x=2 or 50%"),
            (["-d", "text=one\ntwo\n"], "one\ntwo"),
            (["-d", "text="], ""),
            (["-F", "text=Hi"], "Hi"),
            (["-F", "text="], ""),
            (["-F", "text=a+b=50%25 °"], "a+b=50%25 °"),
            (["-F", f"text=@{lab.path('note')}"], "Küche\nzwei"),
        ]:
            result = curl(daemon, route, *args)
            assert result["status"] == "done" and "typed" not in str(result), args
            assert text(daemon) == expected, args


@pytest.mark.parametrize("flag", ["-d", "-F"])
def test_a_form_has_the_keys_of_a_command(daemon, flag):
    def send(route, *fields):
        return curl(daemon, route, *(word for field in fields for word in (flag, field)))
    assert send("", "id=7", "text=Hi", "ttl=60", "line2/bar=40", "outputs/1=on",
                "outputs/2=on") == {"id": "7", "status": "done"}
    assert send("/outputs/2", "outputs/2=off") == send("/brightness", "brightness=30")
    state = daemon.state("lcd")
    assert (state["screens"][0]["ttl"], state["screens"][0]["line2"]) == (60, {"bar": 40})
    assert [state["settings"]["outputs"][pin] for pin in "12"] == [True, False]
    assert state["settings"]["brightness"] == 30

    assert send("", "duration=0", "notify=Bell", "line2=door", "name=bell")["status"] == "done"
    daemon.wait_shown("lcd", "Bell", "door")
    assert daemon.state("lcd")["screens"][0]["line2"] == {"bar": 40}
    assert send("/dismiss", "dismiss=bell")["status"] == "done"
    assert daemon.state("lcd")["notifications"] == 0
    assert "twice" in send("", "text=a", "text=b")["error"]["message"]


def test_other_bodies_stay_as_typed(daemon):
    for route in "/text", "":
        for body, warned in [
                ("a+b=50%", False), ("C:\\new", False), ("value=5", False), ("text", False),
                ("a=1&text=2", False), ("power=120", True), ("brightness=50&ttl=1", True),
                ("text=Tom & Jerry", True), ("text=a&b=c", True)]:
            warnings = curl(daemon, route, "-d", body).get("warnings", [])
            assert text(daemon) == body
            assert any("looks like a form" in each for each in warnings) == warned, body
        assert curl(daemon, route, "-d", "text=a+b", "-H", "Content-Type: text/plain") == {
            "status": "done"}
        assert text(daemon) == "text=a+b"
        assert "Content-Type" in daemon.http.post(PATH + route, "text=c").json["warnings"][0]
        assert text(daemon) == "text=c"
    assert curl(daemon, "/text", "-d", "text=a&ttl=5")["warnings"]
    assert text(daemon) == "text=a&ttl=5"
    assert daemon.state("lcd")["settings"]["brightness"] == 100


def test_a_multipart_body_is_never_shown_as_it_is(daemon):
    daemon.command("lcd", text="before")
    whole = PART + "--cut--\r\n"
    for body, headers in [
        (whole.replace('"text"', '"other"'), MULTIPART), (PART + whole, MULTIPART),
        (whole.replace('; name="text"', ""), MULTIPART), (PART, MULTIPART), ("Hi", MULTIPART),
        (whole.replace("\r\n\r\n", "\r\nContent-Transfer-Encoding: base64\r\n\r\n"), MULTIPART),
        (whole, {"Content-Type": "multipart/form-data"}),
    ]:
        for route in "/text", "":
            refusal(daemon.http.post(PATH + route, body, headers), 400, "invalid_command")
    refusal(daemon.http.post(PATH, whole.replace("Hi", "x" * 70000), MULTIPART), 413, "too_large")
    assert text(daemon) == "before"
    quoted = {"Content-Type": 'multipart/form-data; boundary="cut"'}
    assert daemon.http.post(PATH, whole, quoted).status == 200
    assert text(daemon) == "Hi"


def test_a_query_stands_in_for_a_body(daemon):
    for route, expected in [("/text?text=Hi", "Hi"), ("/text?value=21%C2%B0C+x", "21°C x"),
                            ("/text?text=%FF%FEH%00i%00", "Hi"), ("/text?text=", ""),
                            ("?text=a%26b&ttl=60", "a&b")]:
        assert curl(daemon, route, "-X", "POST")["status"] == "done"
        assert text(daemon) == expected
    for route in ["/text?message=Hi", "/text?text=a&value=b", "/text?text", "/text?Hi",
                  "/line1?text=Hi", "?value=Hi", "?brightness=5", "?text=Hi&other=1"]:
        assert "query" in refusal(daemon.http.post(PATH + route, None), 400, "invalid_command")
    assert text(daemon) == "a&b"
    assert daemon.http.post(f"{PATH}/text?text=query", "body").status == 200
    assert text(daemon) == "body"


@pytest.mark.parametrize("headers, status", [
    ("Cookie: a=" + "x" * 8192, 200),
    ("Cookie: " + "; ".join(f"name{n:03}={'x' * 110}" for n in range(100)), 200),
    ("X-Other: " + "x" * 16000, 200),
    ("X-Other: " + "x" * 40000, 431),
], ids=["a cookie of 8 KB", "100 cookies of 12 KB", "16 KB", "40 KB"])
def test_large_headers(daemon, headers, status):
    request = f"POST {PATH}/text HTTP/1.1\r\nHost: localhost\r\n{headers}\r\nContent-Length: 2\r\n"
    with connect(daemon, request + "\r\nHi") as peer:
        assert read_until(peer, "\r\n").split()[1] == str(status)

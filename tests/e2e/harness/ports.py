"""TCP ports on loopback that stay ours while their server is down, also among parallel runs."""

import collections
import random
import socket

# Below the range from which the kernel gives ports to outgoing connections.
CANDIDATES = range(15000, 32000)

_claims: collections.deque[socket.socket] = collections.deque()
_MAX_CLAIMS = 128


def free_port() -> int:
    while True:
        port = random.SystemRandom().choice(CANDIDATES)
        claim = socket.socket(socket.AF_UNIX)
        try:
            claim.bind(f"\0displayd-test-port-{port}")
            with socket.socket() as trial:
                trial.bind(("127.0.0.1", port))
        except OSError:
            claim.close()
            continue
        _claims.append(claim)
        if len(_claims) > _MAX_CLAIMS:
            _claims.popleft().close()
        return port


def is_listening(port: int) -> bool:
    with socket.socket() as probe:
        probe.settimeout(1)
        return probe.connect_ex(("127.0.0.1", port)) == 0

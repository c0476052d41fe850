"""Writes each line of its input to an I2C node: the address and the bytes, in hex."""

import fcntl
import os
import sys

I2C_SLAVE = 0x0703

if __name__ == "__main__":
    assert "FAKE_NODES" in os.environ, "this is not for a bus of this machine"
    node = os.open(sys.argv[1], os.O_RDWR)
    for message in map(bytes.fromhex, sys.stdin):
        fcntl.ioctl(node, I2C_SLAVE, message[0])
        os.write(node, message[1:])

"""Many requests that are all in the server at the same moment."""

import socket
import time
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

from .client import HOST, TIMEOUT_SECONDS, Visitor

# Each client waits this long before its last byte, and again before it reads.
PAUSE_SECONDS = 2
CUT_OFF = 0

Statuses = Counter[int]


def at_once(visitors: Sequence[Visitor], path: str, body: bytes | None = None) -> Statuses:
    """A GET, or a POST of `body`, from each visitor."""
    with ThreadPoolExecutor(len(visitors)) as pool:
        return Counter(pool.map(lambda visitor: _status(visitor, path, body), visitors))


def _status(visitor: Visitor, path: str, body: bytes | None) -> int:
    headers = {"Host": f"{HOST}:{visitor.port}", "Connection": "close", **visitor.headers}
    if body is not None:
        headers["Content-Length"] = str(len(body))
    lines = "".join(f"{name}: {value}\r\n" for name, value in headers.items())
    head = f"{'GET' if body is None else 'POST'} {path} HTTP/1.1\r\n{lines}\r\n".encode()
    *first, last = (memoryview(part) for part in (head, body) if part)
    try:
        with socket.create_connection((HOST, visitor.port), TIMEOUT_SECONDS) as connection:
            for part in (*first, last[:-1]):
                connection.sendall(part)
            time.sleep(PAUSE_SECONDS)
            connection.sendall(last[-1:])
            time.sleep(PAUSE_SECONDS)
            start = connection.recv(len(b"HTTP/1.1 200"), socket.MSG_WAITALL)
            while connection.recv(1 << 16):
                pass
    except OSError:
        return CUT_OFF
    return int(start[-3:]) if start else CUT_OFF

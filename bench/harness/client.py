"""A keep-alive HTTP client for loopback, light enough to share two cores with the server."""

import socket
import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, Self

from .failure import require

HOST = "127.0.0.1"
TIMEOUT_SECONDS = 120


@dataclass(frozen=True)
class Visitor:
    """Who asks, and which server."""

    port: int
    headers: Mapping[str, str] = field(default_factory=dict)

    def adding(self, headers: Mapping[str, str]) -> "Visitor":
        return Visitor(self.port, {**self.headers, **headers})

    def fetch(self, path: str, body: bytes | None = None) -> "Reply":
        with Connection(self) as connection:
            return connection.fetch(path, body)


class Reply(NamedTuple):
    status: int
    headers: dict[str, str]
    body: bytes
    milliseconds: float


class Connection:
    def __init__(self, visitor: Visitor) -> None:
        headers = {"Host": f"{HOST}:{visitor.port}", **visitor.headers}
        self._headers = "".join(f"{name}: {value}\r\n" for name, value in headers.items())
        self._socket = socket.create_connection((HOST, visitor.port), TIMEOUT_SECONDS)
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._reader = self._socket.makefile("rb", buffering=1 << 17)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._reader.close()
        self._socket.close()

    def fetch(self, path: str, body: bytes | None = None, status: int = 200) -> Reply:
        """A GET, or a POST of `body`, timed to the last byte. Any other status is a failure."""
        method, length = "GET", ""
        if body is not None:
            method, length = "POST", f"Content-Length: {len(body)}\r\n"
        request = f"{method} {path} HTTP/1.1\r\n{self._headers}{length}\r\n".encode()
        started = time.perf_counter()
        self._socket.sendall(request + (body or b""))
        answered = int(self._line().split()[1])
        headers = {}
        while line := self._line():
            name, _, value = line.partition(":")
            headers[name.lower()] = value.strip()
        content = self._body(headers)
        reply = Reply(answered, headers, content, (time.perf_counter() - started) * 1000)
        require(answered == status, f"{path} answered {answered}: {content[:200]!r}")
        return reply

    def _line(self) -> str:
        line = self._reader.readline()
        if not line:
            raise ConnectionError("the server closed the connection")
        return line.decode("latin-1").rstrip()

    def _body(self, headers: dict[str, str]) -> bytes:
        if "content-length" in headers:
            return self._reader.read(int(headers["content-length"]))
        chunks = []
        while size := int(self._line(), 16):
            chunks.append(self._reader.read(size))
            self._line()
        self._line()
        return b"".join(chunks)

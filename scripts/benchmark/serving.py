"""A server on loopback, and the clients that load it."""

import http.client
import json
import random
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlencode

from timing import Command

# The path, the status that it should get, and what its answer starts with.
Request = tuple[str, int, bytes]


@dataclass
class Site:
    id: str
    label: str
    longitude: float
    latitude: float


@dataclass
class Server:
    pid: int
    port: int
    seconds_to_open: float

    def connect(self) -> closing[http.client.HTTPConnection]:
        return closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=120))

    def megabytes(self) -> float:
        status = Path(f"/proc/{self.pid}/status").read_text()
        return int(status.split("VmRSS:")[1].split()[0]) / 1024

    def site(self, text: str) -> Site:
        with self.connect() as connection:
            connection.request("GET", "/api/search?" + urlencode({"q": text}))
            best = json.load(connection.getresponse())["matches"][0]
        return Site(best["site_id"], best["label"], best["longitude"], best["latitude"])

    def ask(self, requests: list[Request]) -> tuple[list[float], list[str]]:
        """Asks on one connection. Gives the seconds that each took, and the errors."""
        seconds, errors = [], []
        with self.connect() as connection:
            for path, status, start in requests:
                began = time.perf_counter()
                try:
                    connection.request("GET", path)
                    reply = connection.getresponse()
                    body = reply.read()
                    if reply.status != status or not body.startswith(start):
                        errors.append(f"{path}: {reply.status} {body[:200]!r}")
                except (OSError, http.client.HTTPException) as error:
                    errors.append(f"{path}: {error!r}")
                    connection.close()
                seconds.append(time.perf_counter() - began)
        return seconds, errors

    def ask_together(self, requests: list[Request], clients: int) -> tuple[list[float], list[str]]:
        with ThreadPoolExecutor(clients) as pool:
            parts = list(pool.map(self.ask, (requests[first::clients] for first in range(clients))))
        return [one for seconds, _ in parts for one in seconds], [one for _, errors in parts for one in errors]


@contextmanager
def served(command: Command, log: Path) -> Iterator[Server]:
    began = time.perf_counter()
    with log.open("w") as stream, subprocess.Popen([*command, "--port", "0"], stderr=stream) as process:
        try:
            while not (found := re.search(r"Listening on http://127\.0\.0\.1:(\d+)/", log.read_text())):
                if process.poll() is not None:
                    sys.exit(f"the server did not start:\n{log.read_text()}")
                time.sleep(0.05)
            yield Server(process.pid, int(found[1]), time.perf_counter() - began)
        finally:
            process.terminate()
    if process.returncode != 0:
        sys.exit(f"the server did not stop cleanly:\n{log.read_text()}")


def site_request(site: Site) -> Request:
    return "/api/site?" + urlencode({"id": site.id}), 200, b"{"


def mixed_requests(sites: list[Site], count: int, chance: random.Random) -> list[Request]:
    """A counter's day: mostly searches and sites, with points, what-ifs, reports, statements and mistakes."""
    def one() -> Request:
        site = chance.choice(sites)
        named = urlencode({"id": site.id})
        x, y = site.longitude + chance.uniform(-0.002, 0.002), site.latitude + chance.uniform(-0.002, 0.002)
        height = f"set=height={chance.uniform(3, 30):.1f}"
        area = f"{x:.5f},{y:.5f},{x + 0.002:.5f},{y:.5f},{x:.5f},{y + 0.002:.5f}"
        kinds: list[tuple[int, Request]] = [
            (30, site_request(site)),
            (25, ("/api/search?" + urlencode({"q": site.label[:chance.randint(4, 30)]}), 200, b'{"matches"')),
            (10, (f"/api/site?at={x:.6f},{y:.6f}", 200, b"{")),
            (8, (f"/api/site?{named}&{height}", 200, b"{")),
            (6, (f"/api/what-if?{named}&{height}", 200, b"{")),
            (4, (f"/api/what-if?{named}&{chance.choice(['clear', 'plant'])}={area}", 200, b"{")),
            (4, (f"/statement.pdf?{named}", 200, b"%PDF")),
            (4, (f"/site?{named}", 200, b"<!DOCTYPE")),
            (4, ("/health", 200, b'{"status":"ok"')),
            (3, (f"/api/site?{named}&set=height=tall", 400, b'{"error"')),
            (2, ("/api/site?id=nowhere", 404, b'{"error"'))]
        return chance.choices([kind for _, kind in kinds], [weight for weight, _ in kinds])[0]

    return [one() for _ in range(count)]


def spread(seconds: list[float]) -> str:
    return f"median {1000 * statistics.median(seconds):.1f} ms, 99 % within " \
           f"{1000 * statistics.quantiles(seconds, n=100, method='inclusive')[-1]:.0f} ms"

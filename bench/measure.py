"""The steps that every benchmark shares: starting servers, sending logs, timing queries, printing."""

from __future__ import annotations

import argparse
import hashlib
import json
import re
import shlex
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import urlencode, urljoin

from queries import Query
from server_process import Server
from workload import STREAM_FIELDS, Fleet

RANGE = {"start": "2026-01-05T00:00:00Z", "end": "2026-01-07T00:00:00Z"}
WARM_UPS, RUNS, SENDERS = 3, 7, 4
BATCH_BYTES = 1 << 20
DECIMAL = re.compile(r"\d{1,12}(\.\d+)?")
Figures = dict[str, float]


def arguments(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--peer", help="the command that starts the server to compare with")
    parser.add_argument("command", nargs="+", help="what starts the server, after --")
    return parser


@contextmanager
def started(args: argparse.Namespace) -> Iterator[list[Server]]:
    """The server and, if there is one, the peer, each with an empty folder."""
    commands = [args.command] + ([shlex.split(args.peer)] if args.peer else [])
    with tempfile.TemporaryDirectory() as home, ExitStack() as stack:
        yield [stack.enter_context(Server(command, Path(home, str(at)))) for at, command in enumerate(commands)]


def dataset(rows: int, seed: int, churn: bool) -> Path:
    path = Path(tempfile.gettempdir()) / f"fleet-{rows}-{seed}{'-churn' * churn}.jsonl"
    if not path.exists():
        print(f"writing {path}", file=sys.stderr)
        with path.with_suffix(".part").open("w", encoding="utf-8") as out:
            out.writelines(Fleet(seed, 3_000 if churn else rows // 3).lines(rows))
        path.with_suffix(".part").rename(path)
    return path


def batches(path: Path, size: int) -> Iterator[bytes]:
    with path.open("rb") as source:
        while batch := source.read(size):
            yield batch + source.readline()


def needles(path: Path) -> list[dict[str, str]]:
    found = []
    with path.open("rb") as source:
        for at in range(WARM_UPS + RUNS):
            source.seek(path.stat().st_size * at // (WARM_UPS + RUNS))
            text = source.read(1 << 20).decode(errors="ignore")
            trace = re.findall(r'"trace_id":"(\w{32})"', text)[0]
            found.append({"{trace}": trace, "{word}": re.findall(r'"_msg":"[^"]*[ =]([0-9a-f]{12})\b', text)[0]})
    return found


def insert(server: Server, batch: bytes) -> None:
    status, text = server.request(
        "POST", f"/insert/jsonline?_stream_fields={STREAM_FIELDS}", batch, {"Content-Type": "application/stream+json"}
    )
    if status // 100 != 2:
        raise SystemExit(f"ingestion failed: {status} {text[:300]!r}")


def send(server: Server, source: Iterator[bytes]) -> None:
    """Sends the batches as fast as the server takes them, and has it flush."""
    lock = threading.Lock()

    def sender(_: int) -> None:
        while True:
            with lock:
                batch = next(source, None)
            if batch is None:
                return
            insert(server, batch)

    with ThreadPoolExecutor(SENDERS) as pool:
        list(pool.map(sender, range(SENDERS)))
    server.flush()


def ask(server: Server, query: Query, needle: dict[str, str]) -> tuple[float, bytes]:
    text = query.text
    for slot, value in needle.items():
        text = text.replace(slot, value)
    form = urlencode({"query": text, **RANGE, **dict(query.params)}).encode()
    path = urljoin("/select/logsql/", query.endpoint)
    began = time.perf_counter()
    status, body = server.request("POST", path, form, {"Content-Type": "application/x-www-form-urlencoded"})
    return (time.perf_counter() - began) * 1000, body if status == 200 else b""


def digest(body: bytes, query: Query) -> str:
    def counts(key: str) -> bool:
        return key in query.checked if query.checked else key != "_stream_id"

    def plain(value: Any) -> Any:
        if isinstance(value, dict):
            return sorted((key, plain(item)) for key, item in value.items() if counts(key))
        if isinstance(value, list):
            # Rows and series come in any order; the points of a series do not.
            free = not query.ordered and all(isinstance(item, dict) for item in value)
            items = [repr(plain(item)) for item in value]
            return sorted(items) if free else items
        # The peer respells stored decimals: 4.50 comes back as 4.5.
        return round(float(value), 6) if isinstance(value, str) and DECIMAL.fullmatch(value) else value

    documents = [json.loads(line) for line in (body.splitlines() if query.endpoint == "query" else [body])]
    return hashlib.sha256(repr(plain(documents)).encode()).hexdigest()


def check_count(server: Server, rows: int) -> None:
    body = server.request("GET", "/select/logsql/query?" + urlencode({"query": "* | count() rows"}), b"", {})[1]
    if json.loads(body) != {"rows": str(rows)}:
        raise SystemExit(f"{server.argv[0]} has {body!r}, not {rows} rows")


def report(title: str, figures: list[Figures]) -> None:
    print(f"{title}; less is better" + ("; a ratio above 1 is ahead of the peer" if len(figures) > 1 else ""))
    print(f"{'':48}{'server':>10}" + (f"{'peer':>10}{'ratio':>8}" if len(figures) > 1 else ""))
    for name, own in figures[0].items():
        peer = "".join(f"{other[name]:10.2f}{other[name] / own:8.2f}" for other in figures[1:])
        print(f"{name:48}{own:10.2f}{peer}")

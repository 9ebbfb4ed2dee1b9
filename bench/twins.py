"""Times LogQL queries beside the LogsQL ones that ask the same."""

from __future__ import annotations

import json
from math import isnan
from statistics import median

from measure import RANGE, Figures, ask
from queries import Query
from server_process import Server

WARM_UPS, RUNS = 10, 11
LOKI = "/loki/api/v1/"
AT_END, LIMIT, STEP = (("time", RANGE["end"]),), (("limit", "1000"),), (("step", "30m"),)

TWINS = {
    "newest 1000 with a substring": (
        Query("LogsQL", '{app=~".+"} *efuse*', params=LIMIT),
        Query("LogQL", '{app=~".+"} |= "efuse"', LOKI + "query_range", LIMIT),
    ),
    "count a substring": (
        Query("LogsQL", '{app=~".+"} *efuse* | count()', "stats_query"),
        Query("LogQL", 'sum(count_over_time({app=~".+"} |= "efuse" [2d]))', LOKI + "query", AT_END),
    ),
    "counts over time": (
        Query("LogsQL", '{app=~".+"} | stats by (app, level) count()', "stats_query_range", STEP),
        Query("LogQL", 'sum by (app, level) (count_over_time({app=~".+"}[30m]))', LOKI + "query_range", STEP),
    ),
    "sum a JSON member": (
        Query("LogsQL", '{app="jobs"} | unpack_json | stats by (thread) sum(items)', "stats_query"),
        Query("LogQL", 'sum by (thread) (sum_over_time({app="jobs"} | json | unwrap items [2d]))', LOKI + "query",
              AT_END),
    ),
}


def summary(query: Query, body: bytes) -> list[str] | list[float]:
    """What twins must agree on: the lines, or each series' total. Their steps end on different sides."""
    if query.endpoint == "query":
        return sorted(json.loads(line)["_msg"] for line in body.splitlines())
    data = json.loads(body)["data"]
    if data["resultType"] == "streams":
        return sorted(entry[1] for stream in data["result"] for entry in stream["values"])
    totals = (sum(float(point[1]) for point in each.get("values") or [each["value"]]) for each in data["result"])
    # Rows without a number are no series in LogQL.
    return sorted(total for total in totals if not isnan(total))


def time_twins(server: Server) -> Figures:
    figures = {}
    for name, pair in TWINS.items():
        replies = [[ask(server, query, {}) for query in pair] for _ in range(WARM_UPS + RUNS)]
        if not all(body for both in replies for _, body in both):
            raise SystemExit(f"a query failed: {name}")
        first, second = (summary(query, body) for query, (_, body) in zip(pair, replies[-1]))
        if not first or first != second:
            raise SystemExit(f"LogQL and LogsQL answer differently: {name}")
        for at, query in enumerate(pair):
            figures[f"{name}, {query.name}, ms"] = median(both[at][0] for both in replies[WARM_UPS:])
    return figures

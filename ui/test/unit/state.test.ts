import { expect, test } from "vitest";
import { formatHash, parseHash, type State } from "../../src/route/state";
import { formatTime, HOUR } from "../../src/time/nanos";

test("the URL holds every part of the state", () => {
  const state: Required<State> = {
    page: "status",
    tenant: "4294967295:3",
    zone: "Asia/Kolkata",
    language: "logsql",
    query: 'a+b & "c#d" %3A\n| limit 1',
    range: { start: 1767607200000000001n, end: 1767607200000000002n },
    live: true,
    partial: true,
    view: "table",
    columns: ["a,b", "_msg"],
    stackBy: "",
    pageSize: 10_000,
    wrap: true,
    around: { streamId: "ab", time: 1767607200123456789n },
  };
  expect(parseHash(formatHash(state))).toEqual(state);
  expect(parseHash(formatHash({ ...state, language: "sql" }))).toEqual({
    ...state,
    language: "sql",
    live: false,
  });
});

test("what cannot be read is the default", () => {
  const hash =
    "#/?query=+&last=x&from=2026-01-02T00:00:00Z&to=2026-01-01T00:00:00Z&tenant=4294967296&zone=x&language=x&view=x&rows=-1&around=x@y";
  expect(parseHash(hash)).toEqual(parseHash(""));
  expect(parseHash("")).toMatchObject({ query: "*", range: { last: HOUR }, tenant: "" });
});

test.each(["2026-01-05 10:00", "2026-01-05T10:00:00"])("Grafana's link that ends at %s", (end) => {
  const link = `#/?query=error&g0.range_input=1h30m&g0.end_input=${end}&accountID=12&projectID=&tab=0&g0.relative_time=`;
  const { range, tenant, query } = parseHash(`${link}none`);
  expect({ tenant, query }).toEqual({ tenant: "12:0", query: "error" });
  expect(Object.values(range).map(formatTime)).toEqual(["2026-01-05T08:30:00Z", "2026-01-05T10:00:00Z"]);
  expect(parseHash(`${link}last_90_minutes`).range).toEqual({ last: 1.5 * HOUR });
});

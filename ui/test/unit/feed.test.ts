import { afterEach, expect, test, vi } from "vitest";
import { Refusal } from "../../src/api/errors";
import type { Row } from "../../src/api/rows";
import { Feed, type Source } from "../../src/results/Feed";
import { MOST_ROWS, Tail } from "../../src/tail/Tail";
import { formatTime, parseTime } from "../../src/time/nanos";

function seeded(seed: number) {
  return (bound: number) => (seed = (seed * 48_271) % 2_147_483_647) % bound;
}

const timeOf = (row: Row) => parseTime(row._time) ?? 0n;
const sorted = (rows: readonly Row[]) => rows.map((row) => JSON.stringify(row)).sort();

test.each([true, false])(
  "pages lose and repeat nothing, however ties are ordered (by time: %s)",
  async (keepsTimes) => {
    for (let seed = 1; seed <= 100; seed++) {
      const random = seeded(seed);
      const logs = Array.from({ length: random(60) }, () => ({
        _time: formatTime(1767607200000000000n + BigInt(random(4))),
        _msg: `${random(3)}`,
      }));
      const source: Source = (query, limit, _, onRows) => {
        const end = parseTime(query.split("_time:<")[1]);
        const page = logs
          .filter((row) => end === undefined || timeOf(row) < end)
          .map((row) => ({ row, place: random(1000) }))
          .sort((a, b) => Number(timeOf(b.row) - timeOf(a.row)) || a.place - b.place)
          .slice(0, limit);
        for (const { row } of page) {
          // Some answers break off, and are asked for again.
          if (random(100) === 0) return Promise.reject(new Error("broken"));
          onRows([row]);
        }
        return Promise.resolve();
      };
      const feed = new Feed(source, "*", keepsTimes, 1 + random(9));
      while (feed.value.hasMore) await feed.more();
      expect(sorted(feed.value.rows), `seed ${seed}`).toEqual(sorted(logs));
      expect(feed.value.rows.map(timeOf)).toEqual(logs.map(timeOf).sort().reverse());
    }
  },
);

afterEach(() => void vi.useRealTimers());

test("a tail asks for the time that it was away, and stops when refused", async () => {
  vi.useFakeTimers();
  const [a, b] = [{ _msg: "a" }, { _msg: "b" }];
  const answers = [[a, a], new Refusal(503, "busy"), [a, a, a, b], new Refusal(400, "no")];
  const histories: number[] = [];
  const tail = new Tail((history, _, onRows) => {
    const answer = answers[histories.push(history) - 1] ?? [];
    return answer instanceof Error ? Promise.reject(answer) : Promise.resolve(answer).then(onRows);
  });
  await Promise.all([tail.follow(), vi.runAllTimersAsync()]);
  expect(histories).toEqual([30_000, 30_500, 31_500, 32_000]);
  expect(tail.value).toMatchObject({ rows: [b, a, a, a], refusal: { message: "no" } });
});

test("a tail that is accepted and then failed waits ever longer, and keeps the reason and the notices", async () => {
  vi.useFakeTimers();
  const notice = { cordwood_notice: "node_lost", _msg: "lost" };
  const histories: number[] = [];
  const tail = new Tail((history, _signal, onRows, onOpen) => {
    if (histories.push(history) === 4) return Promise.reject(new Refusal(400, "no"));
    onOpen();
    if (histories.length === 1) onRows([notice]);
    return Promise.reject(new Error("a node is down"));
  });
  await Promise.all([tail.follow(), vi.runAllTimersAsync()]);
  expect(histories).toEqual([30_000, 30_500, 31_500, 33_500]);
  expect(tail.value).toMatchObject({ rows: [], notices: [notice], fault: { message: "a node is down" } });
});

test("a tail keeps its latest rows, and those that it dropped do not come back", async () => {
  vi.useFakeTimers();
  const rows = Array.from({ length: MOST_ROWS + 6 }, (_, index) => ({ _time: formatTime(BigInt(index)) }));
  const answers = [rows.slice(0, -1), rows];
  const tail = new Tail((_history, _signal, onRows) => {
    const answer = answers.shift();
    return answer ? Promise.resolve(answer).then(onRows) : Promise.reject(new Refusal(400, "no"));
  });
  await Promise.all([tail.follow(), vi.runAllTimersAsync()]);
  expect(tail.value.rows).toEqual(rows.slice(6).reverse());
});

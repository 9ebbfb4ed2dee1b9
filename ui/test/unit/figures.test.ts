import { build } from "vite";
import { expect, test } from "vitest";
import { stack } from "../../src/charts/series";
import { layersOf } from "../../src/histogram/hits";
import { colorsOf } from "../../src/stats/colors";
import { drawingsOf } from "../../src/stats/shape";
import { RateMeter } from "../../src/status/figures";
import { formatBytes } from "../../src/widgets/numbers";
import { scriptBudget } from "../../vite.config";

const [T0, T1] = ["1970-01-01T00:00:00Z", "1970-01-01T00:00:00.5Z"];

test("errors lie lowest in the histogram", () => {
  const group = (fields: Record<string, string>, values: number[]) => ({
    fields,
    timestamps: [T0, T1],
    values,
    total: 1,
  });
  const { times, series } = layersOf(
    [group({}, [1, 1]), group({ level: "info" }, [5, 0]), group({ level: "ERROR" }, [1, 2])],
    "level",
  );
  expect(times).toEqual([0, 500]);
  expect(series.map(({ label }) => label)).toEqual(["ERROR", "info", "others"]);
  expect(stack(series)).toEqual([
    [1, 2],
    [6, 2],
    [7, 3],
  ]);
});

test("a grouping by time gives lines, with gaps where there is no number", () => {
  const rows = [
    { _time: T1, status: "200", n: "2" },
    { _time: T0, status: "500", n: "7" },
    { _time: T0, status: "200", n: "NaN" },
  ];
  expect(drawingsOf(rows, ["_time", "status"])).toEqual([
    {
      metric: "n",
      times: [0, 500],
      lines: [
        { label: "500", values: [7, null] },
        { label: "200", values: [null, 2] },
      ],
    },
  ]);
});

test("other groupings give bars or a number, and text gives nothing", () => {
  expect(drawingsOf([{ who: "a", n: "1" }, { n: "3" }], ["renamed"])).toEqual([
    {
      metric: "n",
      bars: [
        { label: "no who", value: 3 },
        { label: "a", value: 1 },
      ],
    },
  ]);
  expect(drawingsOf([{ n: "4", all: '["x"]' }], [])).toEqual([{ metric: "n", value: 4 }]);
});

test("a label has one colour, and a level its usual one", () => {
  expect([...colorsOf(["a", "errand", "a"]).values()]).toEqual(["--chart-0", "--chart-1"]);
  expect([...colorsOf(["WARNING", "error"]).values()]).toEqual(["--chart-warn", "--chart-error"]);
});

test("the ingest rate needs two readings, and starts again after a restart", () => {
  const meter = new RateMeter();
  expect(meter.add({ at: 0, rows: 10, bytes: 100 })).toBeUndefined();
  expect(meter.add({ at: 2000, rows: 30, bytes: 500 })).toEqual({ rows: 10, bytes: 200 });
  expect(meter.add({ at: 62_000, rows: 30, bytes: 500 })).toEqual({ rows: 0, bytes: 0 });
  expect(meter.add({ at: 64_000, rows: 1, bytes: 5 })).toBeUndefined();
});

test("sizes", () => {
  expect([0, 0.4, 999, 1500, 250e9].map(formatBytes)).toEqual(["0 B", "0 B", "999 B", "1.5 kB", "250 GB"]);
});

test("a build over its budget fails", async () => {
  const lib = { entry: "src/time/nanos.ts", formats: ["es" as const] };
  const built = build({
    configFile: false,
    logLevel: "silent",
    plugins: [scriptBudget(100)],
    build: { write: false, lib },
  });
  await expect(built).rejects.toThrow("may take 100");
});

import { useMemo } from "preact/hooks";
import type { Row } from "../api/rows";
import { columnsOr } from "../rows/columns";
import { isLevelField } from "../rows/level";
import { Message, Timestamp } from "../rows/LogLine";
import type { Look } from "../rows/look";
import { numberIn } from "../widgets/numbers";

interface Table {
  columns: { name: string; style: string }[];
  template: string;
  minWidth: string;
}

const SAMPLE = 200;

/** The noise at the end of an average. The opened row has every digit. */
const rounded = (value: string) =>
  /^-?\d+\.\d{10,}$/.test(value)
    ? String(Number(Number(value).toPrecision(Math.max(6, value.indexOf(".") + 2))))
    : value;

const cellOf = (row: Row, name: string) => (row._stream_id ? (row[name] ?? "") : rounded(row[name] ?? ""));

/** Widths come from the first rows, so that they hold still while scrolling. */
function layOut(rows: readonly Row[], names: string[]): Table {
  const columns = names.map((name) => {
    const values = rows
      .slice(0, SAMPLE)
      .map((row) => cellOf(row, name))
      .filter(Boolean);
    const longest = name === "_time" ? 23 : Math.max(name.length, ...values.map((value) => value.length));
    const isNumber = values.length > 0 && values.every((value) => numberIn(value) !== undefined);
    return {
      name,
      width: Math.min(longest + 1, 48),
      style: isNumber ? "cell-number" : isLevelField(name) ? "cell-level" : "",
    };
  });
  return {
    columns,
    template: columns
      .map(({ name, width }) => (name === "_msg" ? `minmax(${width}ch, 1fr)` : `${width}ch`))
      .join(" "),
    minWidth: `${columns.reduce((sum, { width }) => sum + width * 7.3 + 20, 12)}px`,
  };
}

export function useTable(
  rows: readonly Row[],
  chosen: string[],
  settled: string[] | undefined,
  wanted: boolean,
): Table | undefined {
  return useMemo(
    () => (wanted ? layOut(rows, settled ?? columnsOr(chosen, rows)) : undefined),
    [rows, chosen, settled, wanted],
  );
}

export function TableHeader({ table }: { table: Table }) {
  return (
    <div class="cells table-header mono" style={{ gridTemplateColumns: table.template }}>
      {table.columns.map(({ name, style }) => (
        <span key={name} class={`clip ${style}`} title={name}>
          {name}
        </span>
      ))}
    </div>
  );
}

export function TableCells({ table, row, look }: { table: Table; row: Row; look: Look }) {
  return (
    <span class="cells" style={{ gridTemplateColumns: table.template }}>
      {table.columns.map(({ name, style }) => (
        <span key={name} class={style}>
          {name === "_time" ? (
            <Timestamp text={row._time} zone={look.zone} />
          ) : (
            <Message text={cellOf(row, name)} look={name === "_msg" ? look : { ...look, sought: [] }} />
          )}
        </span>
      ))}
    </span>
  );
}

import type { ComponentChildren } from "preact";
import { useCallback } from "preact/hooks";
import type { Row } from "../api/rows";
import type { State, View } from "../route/state";
import { Entry } from "../rows/Entry";
import { LogLine } from "../rows/LogLine";
import { useLook } from "../rows/look";
import { useSet } from "../rows/useSet";
import { VirtualList } from "../widgets/VirtualList";
import { JsonLine } from "./JsonLine";
import { StreamGroups } from "./StreamGroups";
import { TableCells, TableHeader, useTable } from "./Table";

interface Props {
  view: View;
  rows: readonly Row[];
  /** The id of the first row. Ids count up from it, and stay with a row while others arrive. */
  firstId?: number;
  /** The table's columns, where the query has settled them. */
  columns?: string[];
  /** The query that found the rows. */
  query: string;
  state: State;
  footer?: ComponentChildren;
  onNearEnd?: () => void;
  /** The reader has scrolled, or opened a row. */
  onAttention?: () => void;
}

export function RowsView({
  view,
  rows,
  firstId = 0,
  columns,
  query,
  state,
  footer,
  onNearEnd,
  onAttention,
}: Props) {
  const look = useLook(query, state, !columns);
  const [open, toggle] = useSet<number>();
  const table = useTable(rows, state.columns, columns, view === "table");
  const keyOf = useCallback((index: number) => firstId + index, [firstId]);

  function entry(index: number) {
    const [row = {}, id] = [rows[index], keyOf(index)];
    const onToggle = () => {
      onAttention?.();
      toggle(id);
    };
    return (
      <Entry row={row} look={look} open={open.has(id)} onToggle={onToggle}>
        {table ? (
          <TableCells table={table} row={row} look={look} />
        ) : view === "json" ? (
          <JsonLine row={row} wrap={look.wrap} />
        ) : (
          <LogLine row={row} look={look} withSource={view === "logs"} />
        )}
      </Entry>
    );
  }

  if (view === "streams")
    return <StreamGroups rows={rows} entry={entry} footer={footer} onScrolled={onAttention} />;
  return (
    <VirtualList
      key={view}
      label="Results"
      count={rows.length}
      keyOf={keyOf}
      render={entry}
      header={table && <TableHeader table={table} />}
      minWidth={table?.minWidth}
      footer={footer}
      onNearEnd={onNearEnd}
      onScrolled={onAttention}
    />
  );
}

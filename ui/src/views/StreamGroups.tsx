import type { ComponentChildren } from "preact";
import { useCallback, useMemo } from "preact/hooks";
import type { Row } from "../api/rows";
import { labelsOf } from "../logsql/quote";
import { groupBy } from "../rows/groupBy";
import { useSet } from "../rows/useSet";
import { Icon } from "../widgets/Icon";
import { counted } from "../widgets/numbers";
import { VirtualList } from "../widgets/VirtualList";

interface Props {
  rows: readonly Row[];
  entry: (index: number) => ComponentChildren;
  footer: ComponentChildren;
  onScrolled?: () => void;
}

/** The rows under their streams, the stream of the newest first. */
export function StreamGroups({ rows, entry, footer, onScrolled }: Props) {
  const [folded, toggle] = useSet<string>();
  const groups = useMemo(() => groupBy(rows.keys(), (index) => rows[index]?._stream ?? "{}"), [rows]);
  // An item is a stream, or the index of a row.
  const items = useMemo(
    () => [...groups].flatMap(([stream, indexes]) => [stream, ...(folded.has(stream) ? [] : indexes)]),
    [groups, folded],
  );
  const keyOf = useCallback((at: number) => items[at] ?? "", [items]);

  function render(at: number) {
    const item = keyOf(at);
    if (typeof item === "number") return entry(item);
    const labels = labelsOf(item);
    return (
      <button
        class="stream"
        aria-expanded={!folded.has(item)}
        tabIndex={-1}
        data-stop
        onClick={() => toggle(item)}
      >
        <Icon name={folded.has(item) ? "right" : "down"} />
        <span class="clip">
          {labels.length === 0 && "No labels"}
          {labels.map(([name, value]) => (
            <span key={name} class="label">
              <span class="muted">{name}</span> {value}{" "}
            </span>
          ))}
        </span>
        <span class="number muted">{counted(groups.get(item)?.length ?? 0, "row")}</span>
      </button>
    );
  }

  return (
    <VirtualList
      label="Results"
      count={items.length}
      keyOf={keyOf}
      render={render}
      footer={footer}
      onScrolled={onScrolled}
    />
  );
}

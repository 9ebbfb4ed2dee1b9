import type { ComponentChildren } from "preact";
import type { Row } from "../api/rows";
import { sidebarOpen } from "../fields/sidebar";
import { go } from "../route/route";
import type { State, View } from "../route/state";
import { useStore } from "../state/store";
import { IconButton } from "../widgets/Icon";
import { ColumnPicker } from "./ColumnPicker";
import "./views.css";

const NAMES: Record<View, string> = {
  logs: "Logs",
  streams: "Streams",
  table: "Table",
  json: "JSON",
  patterns: "Patterns",
};

interface Props {
  views: readonly View[];
  view: View;
  state: State;
  /** The rows whose columns may be chosen, unless the query has settled those. */
  rows?: readonly Row[];
  children: ComponentChildren;
}

export function Toolbar({ views, view, state, rows, children }: Props) {
  const showsSidebar = useStore(sidebarOpen);
  return (
    <div class="toolbar">
      {state.language === "logsql" && (
        <IconButton
          icon="sidebar"
          label={showsSidebar ? "Hide the fields" : "Show the fields"}
          onClick={() => sidebarOpen.set(!showsSidebar)}
        />
      )}
      <div class="views" role="group" aria-label="View">
        {views.map((each) => (
          <button key={each} aria-pressed={each === view} onClick={() => go({ view: each })}>
            {NAMES[each]}
          </button>
        ))}
      </div>
      <div class="tools">
        {children}
        {view === "table" && rows && <ColumnPicker rows={rows} chosen={state.columns} />}
        {view !== "patterns" && (
          <IconButton
            icon="wrap"
            label="Wrap long lines"
            pressed={state.wrap}
            onClick={() => go({ wrap: !state.wrap })}
          />
        )}
      </div>
    </div>
  );
}

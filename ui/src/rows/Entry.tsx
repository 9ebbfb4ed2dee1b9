import type { ComponentChildren } from "preact";
import type { Row } from "../api/rows";
import { levelOf } from "./level";
import type { Look } from "./look";
import { RowDetails } from "./RowDetails";
import "./rows.css";

interface Props {
  row: Row;
  look: Look;
  open: boolean;
  onToggle: () => void;
  /** What shows while it is closed. */
  children: ComponentChildren;
}

/** A row that opens to its fields. It is no `button`, whose text could not be selected. */
export function Entry({ row, look, open, onToggle, children }: Props) {
  return (
    <div class={`entry ${look.wrap ? "wrapped" : ""}`} data-level={levelOf(row)}>
      <div
        class="entry-head"
        role="button"
        aria-expanded={open}
        tabIndex={-1}
        data-stop
        onClick={(event) => {
          const selection = getSelection();
          if (!selection?.toString() || !event.currentTarget.contains(selection.anchorNode)) onToggle();
        }}
        onKeyDown={(event) => {
          if (event.key !== "Enter" && event.key !== " ") return;
          event.preventDefault();
          onToggle();
        }}
      >
        {children}
      </div>
      {open && <RowDetails row={row} look={look} />}
    </div>
  );
}

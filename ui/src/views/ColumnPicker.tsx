import { useState } from "preact/hooks";
import type { Row } from "../api/rows";
import { go } from "../route/route";
import { columnsOr, namesIn, toggled } from "../rows/columns";
import { Icon } from "../widgets/Icon";
import { Popover } from "../widgets/Popover";

interface Props {
  rows: readonly Row[];
  chosen: string[];
}

export function ColumnPicker(props: Props) {
  return (
    <Popover label="Columns" face={<Icon name="column" />} buttonClass="icon-button">
      {() => <Choices {...props} />}
    </Popover>
  );
}

function Choices({ rows, chosen }: Props) {
  const [search, setSearch] = useState("");
  const columns = columnsOr(chosen, rows);
  const names = [...new Set([...columns, ...namesIn(rows)])].sort();
  return (
    <div class="menu column-picker">
      <input
        type="search"
        aria-label="Find a column"
        placeholder="Find a column"
        value={search}
        onInput={(event) => setSearch(event.currentTarget.value)}
      />
      {names
        .filter((name) => name.toLowerCase().includes(search.toLowerCase()))
        .map((name) => (
          <label key={name}>
            <input
              type="checkbox"
              checked={columns.includes(name)}
              onChange={() => go({ columns: toggled(columns, name) })}
            />
            <span class="clip">{name}</span>
          </label>
        ))}
    </div>
  );
}

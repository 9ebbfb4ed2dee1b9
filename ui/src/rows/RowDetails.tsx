import type { Row } from "../api/rows";
import { go, route } from "../route/route";
import { useStore } from "../state/store";
import { parseTime } from "../time/nanos";
import { CopyButton } from "../widgets/CopyButton";
import { Icon, IconButton } from "../widgets/Icon";
import { columnsOr, toggled } from "./columns";
import { filterOn } from "./filtering";
import { LogText } from "./LogText";
import type { Look } from "./look";

/** The message first, and the other built-in fields last. */
const rank = (name: string) => (name === "_msg" ? 0 : name.startsWith("_") ? 2 : 1);

function Filters({ row, name }: { row: Row; name: string }) {
  const filtered = filterOn(useStore(route), row, name);
  if (!filtered) return null;
  const filter = (wanted: boolean) => go({ query: filtered(wanted), around: undefined });
  return (
    <>
      <IconButton icon="plus" label={`Filter for this ${name}`} onClick={() => filter(true)} />
      <IconButton icon="minus" label={`Filter out this ${name}`} onClick={() => filter(false)} />
    </>
  );
}

function addColumn(row: Row, name: string): void {
  const others = columnsOr(route.value.columns, [row]).filter((column) => column !== name);
  go({ view: "table", columns: toggled(others, name), around: undefined });
}

export function RowDetails({ row, look }: { row: Row; look: Look }) {
  const [streamId, time] = [row._stream_id, parseTime(row._time)];
  return (
    <div class="details">
      <div class="details-actions">
        {streamId && time !== undefined && (
          <button class="quiet" onClick={() => go({ around: { streamId, time } })}>
            <Icon name="around" />
            Surrounding logs
          </button>
        )}
        <CopyButton label="Copy as JSON" text={JSON.stringify(row)} labelled />
      </div>
      <dl>
        {Object.entries(row)
          .sort(([a], [b]) => rank(a) - rank(b))
          .map(([name, value = ""]) => (
            <div key={name}>
              <dt>{name}</dt>
              <dd class="field-actions">
                <Filters row={row} name={name} />
                {look.takesColumns && (
                  <IconButton
                    icon="column"
                    label={`Show ${name} as a column`}
                    onClick={() => addColumn(row, name)}
                  />
                )}
                <CopyButton label={`Copy ${name}`} text={value} />
              </dd>
              <dd class="value">
                <LogText text={value} sought={name === "_msg" ? look.sought : []} most={100_000} />
              </dd>
            </div>
          ))}
      </dl>
    </div>
  );
}

import { useMemo, useState } from "preact/hooks";
import type { RowLanguage } from "../api/client";
import { Cancelled } from "../api/errors";
import { quoteName } from "../logsql/quote";
import { argsOf, type Plan } from "../plan/plan";
import { asError } from "../state/useLoad";
import { formatTime } from "../time/nanos";
import { Failure } from "../widgets/Failure";
import { Icon, IconButton } from "../widgets/Icon";
import { formatBytes } from "../widgets/numbers";
import { Popover } from "../widgets/Popover";
import { save } from "./save";

const FORMATS = [
  { name: "JSON lines", extension: "jsonl", format: undefined },
  { name: "CSV", extension: "csv", format: "csv" },
];

interface Props {
  plan: Plan;
  language: RowLanguage;
  /** They narrow the rows of LogsQL, if there are any. */
  columns: string[];
}

/** Saves all rows of the query, not only those on show. */
export function Download({ plan, language, columns }: Props) {
  const client = useMemo(() => plan.client.apart(), [plan.client]);
  const [bytes, setBytes] = useState<number>();
  const [error, setError] = useState<Error>();

  async function start({ extension, format }: (typeof FORMATS)[number]) {
    const query =
      columns.length > 0 ? `${plan.query}\n| fields ${columns.map(quoteName).join(", ")}` : plan.query;
    const name = `logs-${formatTime(plan.span.end).slice(0, 19).replace(/\W/g, "")}.${extension}`;
    setError(undefined);
    try {
      const isPartial = await save(client, language, { ...argsOf(plan, query), format }, name, setBytes);
      // The headers of a long answer leave too early to tell.
      if (isPartial || plan.client.omission.value)
        setError(new Error("The file may lack logs. If it does, its last line says which."));
    } catch (thrown) {
      const error = asError(thrown);
      if (error.name !== "AbortError" && !(error instanceof Cancelled))
        setError(new Error(`The download failed: ${error.message}`));
    } finally {
      setBytes(undefined);
    }
  }

  return (
    <>
      {(bytes !== undefined || error) && (
        <div class="toast">
          {error ? <Failure error={error} /> : <p class="note">Downloading: {formatBytes(bytes ?? 0)}</p>}
          <IconButton
            icon="close"
            label={error ? "Dismiss" : "Stop the download"}
            onClick={() => (error ? setError(undefined) : client.cancel())}
          />
        </div>
      )}
      <Popover label="Download" face={<Icon name="download" />} buttonClass="icon-button">
        {(close) => (
          <div class="menu">
            <h2>Download all rows{columns.length > 0 && " of these columns"} as</h2>
            {FORMATS.map((format) => (
              <button
                key={format.name}
                disabled={bytes !== undefined}
                onClick={() => {
                  close();
                  void start(format);
                }}
              >
                {format.name}
              </button>
            ))}
          </div>
        )}
      </Popover>
    </>
  );
}

import { useCallback } from "preact/hooks";
import type { Client } from "../api/client";
import { equals } from "../logsql/quote";
import { linkTo } from "../route/route";
import { useLoad } from "../state/useLoad";
import { DAY } from "../time/nanos";
import { Meter } from "../widgets/Meter";
import { formatBytes, formatCount } from "../widgets/numbers";
import { Card } from "./Card";

const SCOPE = "this tenant, last 24 hours";
const STREAMS = "* | top 10 by (_stream)";
const FIELDS =
  "* | block_stats | stats by (field) sum(values_bytes, bloom_bytes) bytes, sum(rows) rows | sort by (bytes desc, rows desc, field) limit 10";

function useLastDay(client: Client, query: string) {
  return useLoad(
    useCallback(
      (signal: AbortSignal) => client.rows({ query, start: "1d", end: "now" }, signal),
      [client, query],
    ),
  );
}

export function LargestStreams({ client }: { client: Client }) {
  const { value: rows, error } = useLastDay(client, STREAMS);
  const searchFor = (stream = "") =>
    linkTo({
      page: "",
      language: "logsql",
      query: equals("_stream", stream),
      range: { last: DAY },
      live: false,
    });
  return (
    <Card
      title="Largest streams"
      scope={SCOPE}
      items={rows}
      error={error}
      empty="No logs"
      columns={[
        {
          name: "Stream",
          kind: "wide",
          cell: (row) => (
            <a class="mono" title={row._stream} href={searchFor(row._stream)}>
              {row._stream}
            </a>
          ),
        },
        {
          name: "",
          kind: "bar",
          cell: (row) => <Meter share={Number(row.hits) / Number(rows?.[0]?.hits)} />,
        },
        { name: "Logs", kind: "number", cell: (row) => formatCount(Number(row.hits)) },
      ]}
    />
  );
}

export function LargestFields({ client }: { client: Client }) {
  const { value: rows, error } = useLastDay(client, FIELDS);
  return (
    <Card
      title="Largest fields"
      scope={SCOPE}
      items={rows?.filter((row) => Number(row.bytes) > 0)}
      error={error}
      empty="No logs have been compressed yet."
      columns={[
        { name: "Field", kind: "wide", cell: (row) => <code title={row.field}>{row.field}</code> },
        {
          name: "",
          kind: "bar",
          cell: (row) => <Meter share={Number(row.bytes) / Number(rows?.[0]?.bytes)} />,
        },
        { name: "On disk", kind: "number", cell: (row) => formatBytes(Number(row.bytes)) },
      ]}
    />
  );
}

import { useMemo } from "preact/hooks";
import type { Client } from "../api/client";
import type { State } from "../route/state";
import { useStore } from "../state/store";
import { useLoad } from "../state/useLoad";
import { Failure } from "../widgets/Failure";
import { formatBytes, formatCount, formatNumber } from "../widgets/numbers";
import { Days } from "./Days";
import { ratio, statusLoader, type Day, type Rate, type Status } from "./figures";
import { LargestFields, LargestStreams } from "./Largest";
import { Nodes } from "./Nodes";
import { RunningQueries } from "./RunningQueries";
import "./status.css";

export function StatusPage({ client }: { client: Client; state: State }) {
  const { value: status, error } = useLoad(
    useMemo(() => statusLoader(client), [client]),
    2000,
  );
  // This page is wanted most while a node is down.
  const lenient = useMemo(() => client.apart(true), [client]);
  const omission = useStore(lenient.omission);
  return (
    <main class="status">
      <div>
        {error && <Failure error={error} />}
        {status?.read_only && (
          <Failure
            error={new Error("The disk is nearly full, so the server is read-only and refuses writes.")}
          />
        )}
        {status && <Tiles status={status} />}
        {status?.nodes && <Nodes nodes={status.nodes} />}
        <RunningQueries client={client} />
        {omission && <p class="notice">{omission}</p>}
        <div class="status-pair">
          <LargestStreams client={lenient} />
          <LargestFields client={lenient} />
        </div>
        {status && <Days days={status.disk?.days} />}
      </div>
    </main>
  );
}

function Tiles({ status: { read_only, rate, disk, nodes } }: { status: Status & { rate?: Rate } }) {
  const sum = (key: Exclude<keyof Day, "date">) =>
    disk?.days.reduce((total, day) => total + day[key], 0) ?? 0;
  const isWhole = nodes?.every((node) => node.state === "up") ?? true;
  const isSilent = nodes?.every((node) => node.state === "down");
  return (
    <dl class="tiles">
      <Tile
        name="State"
        value={read_only ? "Read-only" : isSilent ? "No node is up" : isWhole ? "Writable" : "Degraded"}
        tone={read_only || !isWhole ? "bad" : "good"}
        detail={
          disk && !isSilent ? `${formatBytes(disk.free_bytes)} free of ${formatBytes(disk.total_bytes)}` : ""
        }
      />
      <Tile
        name="Ingest rate"
        value={rate ? `${formatNumber(rate.rows >= 100 ? Math.round(rate.rows) : rate.rows)} logs/s` : "…"}
        detail={
          rate
            ? `${formatBytes(rate.bytes)}/s into this tenant${nodes ? ", by this gateway" : ""}`
            : "Measuring"
        }
      />
      {disk && !isSilent && (
        <>
          <Tile
            name="Stored logs"
            value={formatCount(sum("rows") + disk.unflushed_rows)}
            detail={nodes ? "of all tenants, on the nodes that answer" : "of all tenants"}
          />
          <Tile
            name="On disk"
            value={formatBytes(sum("file_bytes"))}
            detail={
              sum("file_bytes") > 0
                ? `${ratio(sum("text_bytes"), sum("file_bytes"))} compression`
                : "Nothing is compressed yet"
            }
          />
        </>
      )}
    </dl>
  );
}

function Tile({ name, value, detail, tone }: { name: string; value: string; detail: string; tone?: string }) {
  return (
    <div data-tone={tone}>
      <dt>{name}</dt>
      <dd class="tile-value">{value}</dd>
      <dd class="muted">{detail}</dd>
    </div>
  );
}

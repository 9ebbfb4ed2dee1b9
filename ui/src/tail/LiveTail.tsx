import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import type { Client } from "../api/client";
import { QueryFailure } from "../results/Partial";
import type { State, View } from "../route/state";
import { Timestamp } from "../rows/LogLine";
import { useStore } from "../state/store";
import { RowsView } from "../views/RowsView";
import { Toolbar } from "../views/Toolbar";
import { Failure } from "../widgets/Failure";
import { Icon, IconButton } from "../widgets/Icon";
import { counted } from "../widgets/numbers";
import { MOST_ROWS, Tail, type Tailed } from "./Tail";
import "./tail.css";

const VIEWS: View[] = ["logs", "streams", "table", "json"];

function useTail(client: Client, query: string): Tail {
  const tail = useMemo(() => {
    const own = client.apart();
    return new Tail((history, ...rest) =>
      own.stream("select/logsql/tail", { query, start_offset: `${history}ms` }, ...rest),
    );
  }, [client, query]);
  useLayoutEffect(() => {
    void tail.follow();
    return () => tail.stop();
  }, [tail]);
  return tail;
}

export function LiveTail({ client, state }: { client: Client; state: State }) {
  const tail = useTail(client, state.query);
  const latest = useStore(tail);
  // A pause holds the picture still, while the tail goes on behind it.
  const [frozen, setFrozen] = useState<Tailed>();
  const [resumptions, setResumptions] = useState(0);
  const { rows, received } = frozen ?? latest;
  const view = VIEWS.find((each) => each === state.view) ?? "logs";
  const { connection, refusal, fault, notices } = latest;

  function resume() {
    setFrozen(undefined);
    setResumptions(resumptions + 1);
  }

  if (refusal) return <Failure error={refusal} />;
  return (
    <>
      <Toolbar views={VIEWS} view={view} state={state} rows={rows}>
        <span
          class="tally tail-state"
          role="status"
          data-state={connection === "open" && frozen ? "paused" : connection}
        >
          {connection === "broken"
            ? "Disconnected"
            : connection === "connecting"
              ? "Connecting…"
              : frozen
                ? "Paused"
                : "Live"}
        </span>
        <span class="tally">
          {frozen ? counted(latest.received - received, "new row") : counted(received, "row")}
        </span>
        <button class="quiet" onClick={frozen ? resume : () => setFrozen(latest)}>
          <Icon name={frozen ? "play" : "pause"} />
          <strong>{frozen ? "Resume" : "Pause"}</strong>
        </button>
      </Toolbar>
      {connection === "broken" && (
        <p class="notice" role="alert">
          The connection broke. Reconnecting…
        </p>
      )}
      {connection === "broken" && fault && <QueryFailure error={fault} />}
      {notices.length > 0 && (
        <div class="notice tail-notices" role="alert">
          <ul>
            {notices.map((notice, index) => (
              <li key={index}>
                <Timestamp text={notice._time} zone={state.zone} /> {notice._msg}
              </li>
            ))}
          </ul>
          <IconButton icon="close" label="Dismiss" onClick={() => tail.dismissNotices()} />
        </div>
      )}
      {rows.length === 0 ? (
        connection !== "broken" && <p class="list-end">Waiting for logs…</p>
      ) : (
        <RowsView
          key={resumptions}
          view={view}
          rows={rows}
          firstId={-received}
          query={state.query}
          state={state}
          footer={
            received > MOST_ROWS && <p class="list-end">A tail keeps its last {counted(MOST_ROWS, "row")}.</p>
          }
          onAttention={() => setFrozen(frozen ?? latest)}
        />
      )}
    </>
  );
}

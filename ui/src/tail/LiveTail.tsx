import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import type { Client } from "../api/client";
import type { State, View } from "../route/state";
import { useStore } from "../state/store";
import { RowsView } from "../views/RowsView";
import { Toolbar } from "../views/Toolbar";
import { Failure } from "../widgets/Failure";
import { Icon } from "../widgets/Icon";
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
  const latest = useStore(useTail(client, state.query));
  // A pause holds the picture still, while the tail goes on behind it.
  const [frozen, setFrozen] = useState<Tailed>();
  const [resumptions, setResumptions] = useState(0);
  const { rows, received } = frozen ?? latest;
  const view = VIEWS.find((each) => each === state.view) ?? "logs";
  const { connection, refusal } = latest;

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
      {latest.notice && (
        <p class="notice" role="alert">
          {latest.notice}
        </p>
      )}
      {rows.length === 0 ? (
        <p class="list-end">Waiting for logs…</p>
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

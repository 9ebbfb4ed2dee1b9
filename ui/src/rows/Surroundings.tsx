import { useCallback, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Client } from "../api/client";
import { equals } from "../logsql/quote";
import { Omission, QueryFailure } from "../results/Partial";
import { go } from "../route/route";
import type { Place, State } from "../route/state";
import { useLoad } from "../state/useLoad";
import { formatTime, fromMillis, DAY } from "../time/nanos";
import { Dialog } from "../widgets/Dialog";
import { moveFocus } from "../widgets/moveFocus";
import { Entry } from "./Entry";
import { LogLine } from "./LogLine";
import { useLook } from "./look";
import { useSet } from "./useSet";

const STEP = 50;
const REACH = fromMillis(DAY);

/** Logs of the very same time have no order, so they are asked for together. */
async function around(
  client: Client,
  { streamId, time }: Place,
  older: number,
  newer: number,
  signal: AbortSignal,
) {
  const between = (start: bigint, end: bigint, order: string, limit: number) =>
    client.rows(
      {
        query: `${equals("_stream_id", streamId)} | sort by (_time ${order}) limit ${limit}`,
        start: formatTime(start),
        end: formatTime(end),
      },
      signal,
    );
  const [before, at, after] = await Promise.all([
    between(time - REACH, time, "desc", older),
    between(time, time + 1n, "asc", 1000),
    between(time + 1n, time + REACH, "asc", newer),
  ]);
  return {
    before: before.reverse(),
    at,
    after,
    hasOlder: before.length === older,
    hasNewer: after.length === newer,
  };
}

/** The logs before and after one in its stream, oldest first. */
export function Surroundings({
  client: shared,
  place: { streamId, time },
  state,
}: {
  client: Client;
  place: Place;
  state: State;
}) {
  const client = useMemo(() => shared.apart(), [shared]);
  const [older, setOlder] = useState(STEP);
  const [newer, setNewer] = useState(STEP);
  const { value, error } = useLoad(
    useCallback(
      (signal: AbortSignal) => around(client, { streamId, time }, older, newer, signal),
      [client, streamId, time, older, newer],
    ),
  );
  const look = useLook(state.query, state);
  const [open, toggle] = useSet<number>();
  const middle = useRef<HTMLDivElement>(null);
  const shownTime = value?.at[0]?._time;
  useLayoutEffect(() => middle.current?.scrollIntoView({ block: "center" }), [shownTime]);

  const lines = (rows: NonNullable<typeof value>["at"], first: number) =>
    rows.map((row, index) => (
      <div key={first + index} data-index>
        <Entry row={row} look={look} open={open.has(first + index)} onToggle={() => toggle(first + index)}>
          <LogLine row={row} look={look} />
        </Entry>
      </div>
    ));

  return (
    <Dialog title="Surrounding logs" onClose={() => go({ around: undefined })}>
      <p class="surroundings-stream mono muted clip">{value?.at[0]?._stream}</p>
      <Omission client={client} />
      {error && <QueryFailure error={error} />}
      {value && (
        <div class="surroundings" tabIndex={0} onKeyDown={(event) => moveFocus(event, event.currentTarget)}>
          <More shown={value.hasOlder} which="older" onClick={() => setOlder(older + 2 * STEP)} />
          {lines(value.before, -value.before.length)}
          <div ref={middle} class="surrounded" aria-current="true">
            {lines(value.at, 0)}
          </div>
          {lines(value.after, value.at.length)}
          <More shown={value.hasNewer} which="newer" onClick={() => setNewer(newer + 2 * STEP)} />
        </div>
      )}
    </Dialog>
  );
}

function More({ shown, which, onClick }: { shown: boolean; which: string; onClick: () => void }) {
  return (
    <p class="list-end">
      {shown ? (
        <button class="button" onClick={onClick}>
          Show {which} logs
        </button>
      ) : (
        `No ${which} logs within a day`
      )}
    </p>
  );
}

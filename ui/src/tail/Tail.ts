import { Refusal } from "../api/errors";
import { noticeIn, type Row } from "../api/rows";
import { Tally } from "../rows/Tally";
import { Store } from "../state/store";
import { asError } from "../state/useLoad";
import { HOUR, parseTime, SECOND } from "../time/nanos";

/** Opens a tail that starts with the stored rows of so many milliseconds. */
export type Source = (
  history: number,
  signal: AbortSignal,
  onRows: (rows: Row[]) => void,
  onOpen: () => void,
) => Promise<void>;

export interface Tailed {
  /** The latest to arrive first. */
  rows: readonly Row[];
  /** How many have arrived, also those no longer kept. */
  received: number;
  connection: "connecting" | "open" | "broken";
  /** Why the server will not follow the query. */
  refusal?: Error;
  /** Why the server last broke off. */
  fault?: Error;
  /** What the server has said about gaps, oldest first. A gap stays one after its cause has gone. */
  notices: readonly Row[];
}

export const MOST_ROWS = 10_000;
/** Logs arrive somewhat later than their times. */
const OVERLAP = 30 * SECOND;
const MOST_NOTICES = 3;
const LONGEST_WAIT = 10 * SECOND;

/** Follows a query, and after a break asks for what it has missed. */
export class Tail extends Store<Tailed> {
  private readonly stopped = new AbortController();

  constructor(private readonly source: Source) {
    super({ rows: [], received: 0, connection: "connecting", notices: [] });
  }

  stop(): void {
    this.stopped.abort();
  }

  dismissNotices(): void {
    this.update({ notices: [] });
  }

  async follow(): Promise<void> {
    const { signal } = this.stopped;
    let lastHeard = Date.now();
    let failures = 0;
    while (!signal.aborted) {
      const unseen = this.withoutRepeats();
      let fault: Error | undefined;
      let openedAt = Infinity;
      try {
        await this.source(
          Math.min(Math.max(0, Date.now() - lastHeard) + OVERLAP, HOUR),
          signal,
          (rows) => {
            lastHeard = Date.now();
            this.add(unseen(rows));
          },
          () => {
            openedAt = Date.now();
            this.update({ connection: "open" });
          },
        );
      } catch (thrown) {
        if (thrown instanceof Refusal && thrown.status < 500 && thrown.status !== 429) {
          this.update({ refusal: asError(thrown) });
          return;
        }
        // Where the network has failed, there is no more to say.
        const error = asError(thrown);
        fault = error.cause instanceof TypeError ? undefined : error;
      }
      // A gateway that lacks a node accepts a tail and then fails it, which is no recovery.
      if (Date.now() - openedAt >= LONGEST_WAIT) failures = 0;
      this.update({ connection: "broken", fault });
      await new Promise((resolve) => setTimeout(resolve, Math.min(500 * 2 ** failures++, LONGEST_WAIT)));
    }
  }

  /** A new connection starts with stored rows, oldest first: some no longer kept, then those that are. */
  private withoutRepeats(): (batch: Row[]) => Row[] {
    const { rows, received } = this.value;
    const held = new Tally(rows);
    let oldestKept = received > rows.length ? parseTime(rows.at(-1)?._time) : undefined;
    const isBeyondTheDropped = (row: Row) => {
      if (oldestKept !== undefined && (parseTime(row._time) ?? oldestKept) >= oldestKept)
        oldestKept = undefined;
      return oldestKept === undefined;
    };
    return (batch) => held.unseen(batch.filter((row) => noticeIn(row) ?? isBeyondTheDropped(row)));
  }

  private add(batch: Row[]): void {
    const rows = batch.filter((row) => !noticeIn(row)).reverse();
    this.update({
      rows: rows.concat(this.value.rows).slice(0, MOST_ROWS),
      received: this.value.received + rows.length,
      notices: this.value.notices.concat(batch.filter(noticeIn)).slice(-MOST_NOTICES),
    });
  }

  private update(change: Partial<Tailed>): void {
    this.set({ ...this.value, ...change });
  }
}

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
  notice?: string;
}

export const MOST_ROWS = 10_000;
/** Logs arrive somewhat later than their times. */
const OVERLAP = 30 * SECOND;
const LONGEST_WAIT = 10 * SECOND;

/** Follows a query, and after a break asks for what it has missed. */
export class Tail extends Store<Tailed> {
  private readonly stopped = new AbortController();

  constructor(private readonly source: Source) {
    super({ rows: [], received: 0, connection: "connecting" });
  }

  stop(): void {
    this.stopped.abort();
  }

  async follow(): Promise<void> {
    const { signal } = this.stopped;
    let lastHeard = Date.now();
    let failures = 0;
    while (!signal.aborted) {
      const unseen = this.withoutRepeats();
      try {
        await this.source(
          Math.min(Math.max(0, Date.now() - lastHeard) + OVERLAP, HOUR),
          signal,
          (rows) => {
            lastHeard = Date.now();
            this.add(unseen(rows));
          },
          () => {
            failures = 0;
            this.update({ connection: "open" });
          },
        );
      } catch (thrown) {
        if (thrown instanceof Refusal && thrown.status < 500 && thrown.status !== 429) {
          this.update({ refusal: asError(thrown) });
          return;
        }
      }
      this.update({ connection: "broken" });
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
    return (batch) => held.unseen(batch.filter(isBeyondTheDropped));
  }

  private add(batch: Row[]): void {
    const rows = batch.filter((row) => !noticeIn(row)).reverse();
    this.update({
      rows: rows.concat(this.value.rows).slice(0, MOST_ROWS),
      received: this.value.received + rows.length,
      notice: batch.map(noticeIn).findLast(Boolean) ?? this.value.notice,
    });
  }

  private update(change: Partial<Tailed>): void {
    this.set({ ...this.value, ...change });
  }
}

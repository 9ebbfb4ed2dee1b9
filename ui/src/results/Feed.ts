import type { Row } from "../api/rows";
import { narrow } from "../logsql/edit";
import { Tally } from "../rows/Tally";
import { Store } from "../state/store";
import { asError } from "../state/useLoad";
import { formatTime, parseTime, type Nanos } from "../time/nanos";

/** Runs a query with a limit, and hands over its rows as they come. */
export type Source = (
  query: string,
  limit: number,
  signal: AbortSignal,
  onRows: (rows: Row[]) => void,
) => Promise<void>;

export interface Fed {
  rows: readonly Row[];
  loading: boolean;
  hasMore: boolean;
  error?: Error;
  /** How long the last page took. */
  millis?: number;
}

/** Browsers cannot scroll through many more. */
export const MOST_ROWS = 500_000;

/** A query's rows, a page at a time. */
export class Feed extends Store<Fed> {
  private readonly stopped = new AbortController();

  constructor(
    private readonly source: Source,
    private readonly query: string,
    private readonly keepsTimes: boolean,
    private readonly pageSize: number,
  ) {
    super({ rows: [], loading: false, hasMore: true });
  }

  stop(): void {
    this.stopped.abort();
  }

  readonly more = async (): Promise<void> => {
    const { rows, loading, hasMore } = this.value;
    if (loading || !hasMore || rows.length >= MOST_ROWS) return;
    const began = performance.now();
    this.update({ loading: true, error: undefined });
    try {
      const oldest = this.keepsTimes ? parseTime(rows.at(-1)?._time) : undefined;
      const hasMore = await (oldest === undefined ? this.fromTheStart() : this.olderThan(oldest));
      this.update({ loading: false, hasMore, millis: performance.now() - began });
    } catch (thrown) {
      this.update({ loading: false, error: asError(thrown) });
    }
  };

  /**
   * A page may end among rows of one time, which come in any order. So the next page starts at that
   * time again, is longer by the rows of it that are on show, and has those taken out.
   */
  private olderThan(oldest: Nanos): Promise<boolean> {
    const { rows } = this.value;
    const tied = rows.slice(rows.findLastIndex((row) => parseTime(row._time) !== oldest) + 1);
    const shown = new Tally(tied);
    // A filter, unlike the argument `end`, leaves subqueries their whole range.
    const query = narrow(this.query, `_time:<${formatTime(oldest + 1n)}`);
    return this.read(query, tied.length + this.pageSize, (batch) => this.append(shown.unseen(batch)));
  }

  /** Without times to go by, a longer answer replaces the shorter one. */
  private async fromTheStart(): Promise<boolean> {
    const shown = this.value.rows.length;
    const limit = shown + Math.max(shown, this.pageSize);
    if (shown === 0) return this.read(this.query, limit, (batch) => this.append(batch));
    const batches: Row[][] = [];
    const hasMore = await this.read(this.query, limit, (batch) => batches.push(batch));
    this.update({ rows: batches.flat() });
    return hasMore;
  }

  /** Returns whether the limit was reached. */
  private async read(query: string, limit: number, onRows: (rows: Row[]) => void): Promise<boolean> {
    let count = 0;
    await this.source(query, limit, this.stopped.signal, (rows) => {
      count += rows.length;
      onRows(rows);
    });
    return count >= limit;
  }

  private append(rows: Row[]): void {
    this.update({ rows: this.value.rows.concat(rows) });
  }

  private update(change: Partial<Fed>): void {
    this.set({ ...this.value, ...change });
  }
}

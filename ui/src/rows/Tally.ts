import type { Row } from "../api/rows";

/** Rows that are on show, counted by content, because logs have no ids and may be identical. */
export class Tally {
  private readonly counts = new Map<string, number>();

  constructor(rows: readonly Row[]) {
    for (const row of rows) {
      const key = JSON.stringify(row);
      this.counts.set(key, (this.counts.get(key) ?? 0) + 1);
    }
  }

  /** The rows beyond those counted. Each counted row cancels one copy, once. */
  unseen(rows: Row[]): Row[] {
    return rows.filter((row) => {
      if (this.counts.size === 0) return true;
      const key = JSON.stringify(row);
      const count = this.counts.get(key);
      if (count === undefined) return true;
      if (count > 1) this.counts.set(key, count - 1);
      else this.counts.delete(key);
      return false;
    });
  }
}

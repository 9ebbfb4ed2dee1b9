import type { Client } from "../api/client";
import { SECOND } from "../time/nanos";

export interface Day {
  date: string;
  rows: number;
  file_bytes: number;
  text_bytes: number;
}

export interface StorageNode {
  address: string;
  state: "up" | "behind" | "read_only" | "down";
}

/** The answer of `/select/status`. */
export interface Status {
  read_only: boolean;
  rows_written: number;
  bytes_written: number;
  /** Only a gateway has these. */
  nodes?: StorageNode[];
  disk?: { free_bytes: number; total_bytes: number; unflushed_rows: number; days: Day[] };
}

export interface Rate {
  rows: number;
  bytes: number;
}

interface Reading extends Rate {
  at: number;
}

const WINDOW = 30 * SECOND;

/** Turns readings of the counters into rates a second, over the last half minute. */
export class RateMeter {
  private readings: Reading[] = [];

  add(reading: Reading): Rate | undefined {
    const last = this.readings.at(-1);
    // A counter that has gone back means a restart.
    this.readings = this.readings.filter(
      (each) => each.rows <= reading.rows && (each === last || each.at >= reading.at - WINDOW),
    );
    const [first] = this.readings;
    this.readings.push(reading);
    if (!first || first.at === reading.at) return undefined;
    const seconds = (reading.at - first.at) / SECOND;
    return { rows: (reading.rows - first.rows) / seconds, bytes: (reading.bytes - first.bytes) / seconds };
  }
}

export function statusLoader(client: Client) {
  const meter = new RateMeter();
  return async (signal: AbortSignal): Promise<Status & { rate?: Rate }> => {
    const status = await client.json<Status>("select/status", {}, signal);
    return {
      ...status,
      rate: meter.add({ at: performance.now(), rows: status.rows_written, bytes: status.bytes_written }),
    };
  };
}

export const ratio = (text: number, file: number): string =>
  file > 0 ? `${(text / file).toFixed(1)}×` : "–";

import { useMemo } from "preact/hooks";
import { soughtIn } from "../logsql/matches";
import type { State } from "../route/state";

/** How rows are drawn. */
export interface Look {
  zone: string;
  wrap: boolean;
  sought: RegExp[];
}

export function useLook(query: string, { zone, wrap }: State): Look {
  return useMemo(() => ({ zone, wrap, sought: soughtIn(query) }), [query, zone, wrap]);
}

import { useCallback } from "preact/hooks";
import { narrow } from "../logsql/edit";
import { timeFilter } from "../logsql/quote";
import { go } from "../route/route";
import type { Span } from "../time/nanos";
import type { Plan } from "./plan";

/** Where the query sets the times, the picker has no say, so a zoom goes into the query. */
export function useZoom(plan: Plan): (span: Span) => void {
  return useCallback(
    (span: Span) => go(plan.ownTimes ? { query: narrow(plan.query, timeFilter(span)) } : { range: span }),
    [plan],
  );
}

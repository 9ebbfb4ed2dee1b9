import { useCallback } from "preact/hooks";
import { logsPart } from "../logsql/edit";
import { extentOf, type Plan } from "../plan/plan";
import { go } from "../route/route";
import type { State } from "../route/state";
import { useStore } from "../state/store";
import { useLoad } from "../state/useLoad";
import { fromMillis, toMillis, SECOND, type Span } from "../time/nanos";
import { describeRange } from "../time/range";
import { Failure } from "../widgets/Failure";
import { FirstLogs } from "./FirstLogs";

const inWholeSeconds = ({ start, end }: Span): Span => ({
  start: fromMillis(Math.floor(toMillis(start) / SECOND) * SECOND),
  end: fromMillis((Math.floor(toMillis(end) / SECOND) + 1) * SECOND),
});

/** Where the tenant has logs at all, and where the query finds some. */
async function lookElsewhere(plan: Plan, signal: AbortSignal): Promise<{ any?: Span; matching?: Span }> {
  const any = await extentOf(plan.client, "*", signal);
  if (!any || plan.ownTimes) return { any };
  const matching = await extentOf(plan.client, logsPart(plan.query), signal);
  const isElsewhere = matching && (matching.start < plan.span.start || matching.end > plan.span.end);
  return { any, matching: isElsewhere ? matching : undefined };
}

/** For the languages in which the page cannot look at other times. */
export function NoRows({ plan }: { plan: Plan }) {
  const isPartial = useStore(plan.client.omission) !== "";
  return (
    <section class="empty">
      <h1>No results{isPartial && " in what can be read"}</h1>
      <p>
        {plan.ownTimes
          ? "The query's own time filter is in force."
          : "Only the logs of the chosen range count."}
      </p>
    </section>
  );
}

export function NoResults({ plan, state: { zone } }: { plan: Plan; state: State }) {
  const { value, error, loading } = useLoad(
    useCallback((signal: AbortSignal) => lookElsewhere(plan, signal), [plan]),
  );
  const { any, matching } = loading ? {} : (value ?? {});
  if (useStore(plan.client.omission) && !matching) {
    return (
      <section class="empty">
        <h1>No logs match in what can be read</h1>
        <p>The part that was left out may have some.</p>
      </section>
    );
  }
  if (!loading && value && !any) return <FirstLogs plan={plan} />;
  return (
    <section class="empty">
      <h1>No logs match</h1>
      {loading && <p>Looking at other times…</p>}
      {error && <Failure error={error} />}
      {matching ? (
        <>
          <p>The query finds none in this range, but it does at other times.</p>
          <button class="button" onClick={() => go({ range: inWholeSeconds(matching) })}>
            Search {describeRange(inWholeSeconds(matching), zone)}
          </button>
        </>
      ) : (
        any && (
          <>
            <p>
              {plan.ownTimes
                ? "The query's own time filter is in force."
                : "Other times have none either. Words must match whole, and in their case: try i(word) or word*."}
            </p>
            <button class="button" onClick={() => go({ query: "*", range: inWholeSeconds(any) })}>
              Show all logs of {describeRange(inWholeSeconds(any), zone)}
            </button>
          </>
        )
      )}
    </section>
  );
}

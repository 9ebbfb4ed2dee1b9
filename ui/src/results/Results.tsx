import { useLayoutEffect, useMemo } from "preact/hooks";
import { loadLines } from "../logql/api";
import { isOrdered } from "../logsql/edit";
import { Patterns } from "../patterns/Patterns";
import { argsOf, type Plan } from "../plan/plan";
import { go } from "../route/route";
import { PAGE_SIZES, VIEWS, type State, type View } from "../route/state";
import { suit } from "../rows/columns";
import { columnsOf } from "../sql/translate";
import { useStore } from "../state/store";
import { inReadingOrder } from "../stats/order";
import { StatsChart } from "../stats/StatsChart";
import { counted, formatCount } from "../widgets/numbers";
import { RowsView } from "../views/RowsView";
import { Toolbar } from "../views/Toolbar";
import { Download } from "./Download";
import { Feed, MOST_ROWS, type Fed, type Source } from "./Feed";
import { NoResults, NoRows } from "./NoResults";
import { QueryFailure } from "./Partial";
import "./results.css";

/** A chart needs all of a grouping's rows, which are short. */
const GROUPS_A_PAGE = 10_000;

let lastRun = 0;

function sourceOf(plan: Plan): Source {
  const { client, language } = plan;
  return async (query, limit, signal, onRows) => {
    const args = { ...argsOf(plan, query), limit };
    if (language === "logql") onRows(await loadLines(client, args, signal));
    else await client.query(args, signal, onRows, language);
  };
}

/** Patterns are asked for in LogsQL, and a grouping's rows or a SELECT's columns are no logs. */
function viewsOf(plan: Plan, columns: string[] | undefined): readonly View[] {
  if (plan.groupedBy || columns || plan.logsql === "") return ["table", "json"];
  return VIEWS.filter((view) => view !== "patterns" || plan.language === "logsql");
}

function useFeed(plan: Plan, pageSize: number) {
  const run = useMemo(() => {
    const size = plan.groupedBy ? Math.max(pageSize, GROUPS_A_PAGE) : pageSize;
    return { id: ++lastRun, feed: new Feed(sourceOf(plan), plan.query, plan.keepsTimes, size) };
  }, [plan, pageSize]);
  useLayoutEffect(() => {
    void run.feed.more();
    return () => run.feed.stop();
  }, [run]);
  return run;
}

export function Results({ plan, state }: { plan: Plan; state: State }) {
  const { id, feed } = useFeed(plan, state.pageSize);
  const fed = useStore(feed);
  const isBusy = useStore(plan.client.open) > 0;
  const { error, hasMore } = fed;
  const rows = useMemo(
    () => (plan.groupedBy && !isOrdered(plan.query) ? inReadingOrder(fed.rows, plan.groupedBy) : fed.rows),
    [plan, fed.rows],
  );
  const columns = useMemo(() => columnsOf(plan.logsql ?? ""), [plan]);
  const views = viewsOf(plan, columns);
  const isOfLogs = views.includes("logs") && (!rows[0] || rows[0]._msg !== undefined);
  const view = views.find((each) => each === state.view) ?? (isOfLogs ? "logs" : "table");

  return (
    <>
      {plan.groupedBy && rows.length > 0 && (
        <StatsChart plan={plan} rows={rows} isPartial={hasMore && !fed.loading} zone={state.zone} />
      )}
      <Toolbar views={views} view={view} state={state} rows={columns ? undefined : rows}>
        {isBusy && (
          <button class="quiet cancel" onClick={() => plan.client.cancel()}>
            Cancel
          </button>
        )}
        <span class="tally" role="status">
          {view !== "patterns" && summaryOf(fed)}
        </span>
        {view !== "patterns" && !plan.groupedBy && (
          <select
            class="page-size"
            aria-label="Rows a page"
            value={state.pageSize}
            onChange={(event) => go({ pageSize: Number(event.currentTarget.value) })}
          >
            {[...new Set([...PAGE_SIZES, state.pageSize])].map((size) => (
              <option key={size} value={size}>
                {formatCount(size)} a page
              </option>
            ))}
          </select>
        )}
        {plan.language === "logsql" ? (
          <Download
            plan={plan}
            language="logsql"
            columns={view === "table" && suit(state.columns, rows) ? state.columns : []}
          />
        ) : (
          plan.logsql && <Download plan={plan} language="sql" columns={[]} />
        )}
      </Toolbar>
      {error && <QueryFailure error={error} />}
      {rows.length === 0 && !hasMore ? (
        plan.language === "logsql" ? (
          <NoResults plan={plan} state={state} />
        ) : (
          <NoRows plan={plan} />
        )
      ) : view === "patterns" ? (
        <Patterns plan={plan} />
      ) : rows.length === 0 ? (
        !error && <div class="skeleton" aria-hidden="true" />
      ) : (
        <RowsView
          key={id}
          view={view}
          rows={rows}
          columns={columns}
          query={plan.query}
          state={state}
          footer={<ListEnd fed={fed} onMore={() => void feed.more()} />}
          onNearEnd={error || fed.loading ? undefined : () => void feed.more()}
        />
      )}
    </>
  );
}

function summaryOf({ rows, loading, hasMore, millis, error }: Fed): string {
  if (rows.length === 0 && (loading || error)) return loading ? "Searching…" : "";
  const count =
    hasMore && !loading && rows.length > 0
      ? `First ${counted(rows.length, "row")}`
      : counted(rows.length, "row");
  return loading || millis === undefined ? count : `${count} · ${formatCount(millis)} ms`;
}

function ListEnd({ fed: { rows, loading, hasMore }, onMore }: { fed: Fed; onMore: () => void }) {
  return (
    <p class="list-end">
      {!hasMore ? (
        "End of the results"
      ) : rows.length >= MOST_ROWS ? (
        "The page holds no more rows. Narrow the search, or download them all."
      ) : (
        <button class="button" aria-disabled={loading} onClick={onMore}>
          {loading ? "Loading…" : "Load more"}
        </button>
      )}
    </p>
  );
}

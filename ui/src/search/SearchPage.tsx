import { useEffect, useLayoutEffect, useMemo, useState } from "preact/hooks";
import type { Client } from "../api/client";
import { noteRun } from "../editor/library";
import { FieldSidebar } from "../fields/FieldSidebar";
import { useFields } from "../fields/fields";
import { Histogram } from "../histogram/Histogram";
import { levelFieldIn } from "../rows/level";
import { Surroundings } from "../rows/Surroundings";
import { go } from "../route/route";
import type { State } from "../route/state";
import { useStore } from "../state/store";
import { useLoad } from "../state/useLoad";
import { LiveTail } from "../tail/LiveTail";
import { Omission, QueryFailure } from "../results/Partial";
import { Results } from "../results/Results";
import { makePlan, SyntaxProblem } from "../plan/plan";
import { Examples } from "./Examples";
import { QueryBar } from "./QueryBar";
import { sidebarOpen } from "../fields/sidebar";
import { SeriesResults } from "../logql/SeriesResults";
import { LEVEL } from "../logql/vocabulary";
import { Change } from "../sql/Change";
import { mayChange } from "../sql/translate";
import { Translation } from "../sql/Translation";
import "./search.css";

export function SearchPage({ client, state }: { client: Client; state: State }) {
  const { language, query, range, live, around } = state;
  // Running the same query again makes a new one of these.
  const [attempt, setAttempt] = useState({ client });
  const planned = useLoad(
    useMemo(
      () => (signal: AbortSignal) => makePlan(attempt.client, { language, query }, range, signal),
      [attempt, language, query, range],
    ),
  );
  // The last plan stays on show while the next is made, but not in another language's page.
  const plan = planned.value?.language === language ? planned.value : undefined;
  const isLogsQl = language === "logsql";
  const fields = useFields(isLogsQl ? plan : undefined);
  const showsSidebar = useStore(sidebarOpen) && isLogsQl;
  const busy = useStore(client.open) > 0 || planned.loading;
  const syntax = planned.error instanceof SyntaxProblem ? planned.error : undefined;
  const names = useMemo(() => fields.value?.map((field) => field.name) ?? [], [fields.value]);

  useLayoutEffect(() => client.omission.set(""), [client, plan]);
  useEffect(() => {
    if (plan) noteRun(plan);
  }, [plan]);

  function run(change: Partial<State>) {
    go(change);
    setAttempt({ client });
  }

  return (
    <main class="search" aria-busy={busy}>
      <QueryBar client={client} state={state} plan={plan} refused={syntax} onRun={run} />
      {planned.error && !syntax && <QueryFailure error={planned.error} />}
      {syntax && <Examples language={language} />}
      {plan?.logsql && <Translation logsql={plan.logsql} />}
      {plan && (
        <div class={`search-body ${planned.loading ? "stale" : ""}`}>
          {showsSidebar && <FieldSidebar plan={plan} fields={fields} />}
          <div class="search-main">
            {!live && <Omission client={client} />}
            {language === "logql" && !plan.isMetric && <Histogram plan={plan} state={state} field={LEVEL} />}
            {isLogsQl && !live && !plan.groupedBy && (
              <Histogram
                plan={plan}
                state={state}
                names={names}
                field={state.stackBy ?? levelFieldIn(names)}
              />
            )}
            {live ? (
              <LiveTail key={query} client={client} state={state} />
            ) : plan.isMetric ? (
              <SeriesResults plan={plan} state={state} />
            ) : plan.logsql !== undefined && mayChange(plan.query, plan.logsql) ? (
              <Change plan={plan} />
            ) : (
              <Results plan={plan} state={state} />
            )}
          </div>
        </div>
      )}
      {around && <Surroundings client={client} place={around} state={state} />}
    </main>
  );
}

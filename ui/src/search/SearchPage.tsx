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
import "./search.css";

export function SearchPage({ client, state }: { client: Client; state: State }) {
  const { query, range, live, around } = state;
  // Running the same query again makes a new one of these.
  const [attempt, setAttempt] = useState({ client });
  const planned = useLoad(
    useMemo(
      () => (signal: AbortSignal) => makePlan(attempt.client, query, range, signal),
      [attempt, query, range],
    ),
  );
  const plan = planned.value;
  const fields = useFields(plan);
  const showsSidebar = useStore(sidebarOpen);
  const busy = useStore(client.open) > 0 || planned.loading;
  const syntax = planned.error instanceof SyntaxProblem ? planned.error : undefined;
  const names = useMemo(() => fields.value?.map((field) => field.name) ?? [], [fields.value]);

  useLayoutEffect(() => client.omission.set(""), [client, plan]);
  useEffect(() => {
    if (plan) noteRun(plan.query);
  }, [plan]);

  function run(change: Partial<State>) {
    go(change);
    setAttempt({ client });
  }

  return (
    <main class="search" aria-busy={busy}>
      <QueryBar client={client} state={state} plan={plan} refused={syntax} onRun={run} />
      {planned.error && !syntax && <QueryFailure error={planned.error} />}
      {syntax && <Examples />}
      {plan && (
        <div class={`search-body ${planned.loading ? "stale" : ""}`}>
          {showsSidebar && <FieldSidebar plan={plan} fields={fields} />}
          <div class="search-main">
            {!live && <Omission client={client} />}
            {!live && !plan.groupedBy && (
              <Histogram
                plan={plan}
                state={state}
                names={names}
                field={state.stackBy ?? levelFieldIn(names)}
              />
            )}
            {live ? (
              <LiveTail key={query} client={client} state={state} />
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

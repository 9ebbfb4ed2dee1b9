import { useMemo, useState } from "preact/hooks";
import type { Plan } from "../plan/plan";
import { useLoad } from "../state/useLoad";
import { Failure } from "../widgets/Failure";

/** A statement that changes a view. It waits for a click, so that no link, reload or step back runs it. */
export function Change({ plan }: { plan: Plan }) {
  const [confirmed, setConfirmed] = useState<Plan>();
  const isConfirmed = confirmed === plan;
  const {
    value: [outcome] = [],
    error,
    loading,
  } = useLoad(
    useMemo(
      () =>
        confirmed &&
        ((signal: AbortSignal) => confirmed.client.rows({ query: confirmed.query }, signal, "sql")),
      [confirmed],
    ),
  );
  if (isConfirmed && error) return <Failure error={error} />;
  return (
    <section class="empty">
      {isConfirmed && !loading ? (
        <>
          <h1>The statement has run</h1>
          <p>
            {outcome?.view_name}: {outcome?.result}
          </p>
        </>
      ) : (
        <>
          <h1>This statement changes the tenant's views</h1>
          <div class="command">
            <pre>{plan.query}</pre>
          </div>
          <button class="button" disabled={isConfirmed} onClick={() => setConfirmed(plan)}>
            Run the statement
          </button>
        </>
      )}
    </section>
  );
}

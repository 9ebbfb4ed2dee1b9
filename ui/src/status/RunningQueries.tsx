import { useCallback, useState } from "preact/hooks";
import type { Client } from "../api/client";
import { Refusal } from "../api/errors";
import { asError, useLoad } from "../state/useLoad";
import { Failure } from "../widgets/Failure";
import { formatBytes, formatCount } from "../widgets/numbers";
import { Card } from "./Card";

interface Running {
  id: string;
  query: string;
  account_id: number;
  project_id: number;
  remote_addr: string;
  state: string;
  seconds: number;
  rows_scanned: number;
  memory_bytes: number;
}

const hasStatus = (error: unknown, ...statuses: number[]) =>
  error instanceof Refusal && statuses.includes(error.status);

export function RunningQueries({ client }: { client: Client }) {
  const { value, error } = useLoad(
    useCallback((signal: AbortSignal) => client.json<Running[]>("internal/queries", {}, signal), [client]),
    2000,
  );
  const [failure, setFailure] = useState<Error>();
  const isForbidden = hasStatus(error, 401, 403);
  const cancel = (id: string) =>
    client.json("internal/queries/cancel", { id }).then(
      () => setFailure(undefined),
      // One that is not found has ended by itself.
      (thrown: unknown) => setFailure(hasStatus(thrown, 404) ? undefined : asError(thrown)),
    );
  return (
    <>
      {failure && <Failure error={failure} />}
      <Card
        title="Running queries"
        items={isForbidden ? [] : value}
        error={isForbidden ? undefined : error}
        empty={isForbidden ? "Only an administrator can see these." : "None right now"}
        columns={[
          { name: "Query", kind: "wide", cell: (each) => <code title={each.query}>{each.query}</code> },
          { name: "State", cell: (each) => each.state },
          { name: "Tenant", cell: (each) => `${each.account_id}:${each.project_id}` },
          { name: "From", cell: (each) => each.remote_addr },
          { name: "Time", kind: "number", cell: (each) => `${each.seconds.toFixed(1)} s` },
          { name: "Rows scanned", kind: "number", cell: (each) => formatCount(each.rows_scanned) },
          { name: "Memory", kind: "number", cell: (each) => formatBytes(each.memory_bytes) },
          {
            name: "",
            cell: (each) => (
              <button key={each.id} class="link" onClick={() => void cancel(each.id)}>
                Cancel
              </button>
            ),
          },
        ]}
      />
    </>
  );
}

import type { Client } from "../api/client";
import { go } from "../route/route";
import { useStore } from "../state/store";
import { Failure } from "../widgets/Failure";

/** How the server ends a reason when it could answer without the nodes or files that it cannot read. */
const OFFER = "; allow_partial_response=1 gives the rest";

/** Why a query failed, with the way to what can still be read, if there is one. */
export function QueryFailure({ error }: { error: Error }) {
  if (!error.message.includes(OFFER)) return <Failure error={error} />;
  return (
    <Failure error={new Error(error.message.replace(OFFER, ""))}>
      <button class="button" onClick={() => go({ partial: true })}>
        Show what can be read
      </button>
    </Failure>
  );
}

/** Says that what the page shows is not all. */
export function Omission({ client }: { client: Client }) {
  const omission = useStore(client.omission);
  if (!omission) return null;
  return (
    <p class="notice" role="alert">
      <span>{omission}</span>
      {client.takesPartial && (
        <button class="link" onClick={() => go({ partial: false })}>
          Require whole answers
        </button>
      )}
    </p>
  );
}

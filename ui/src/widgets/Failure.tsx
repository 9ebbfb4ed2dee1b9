import { Cancelled } from "../api/errors";

/** Why something did not load. A cancellation is no fault, and is shown quietly. */
export function Failure({ error }: { error: Error }) {
  return error instanceof Cancelled ? (
    <p class="note">{error.message}</p>
  ) : (
    <p class="failure" role="alert">
      {error.message}
    </p>
  );
}

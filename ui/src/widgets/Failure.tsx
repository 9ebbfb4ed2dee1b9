import type { ComponentChildren } from "preact";
import { Cancelled } from "../api/errors";

/** Why something did not load. A cancellation is no fault, and is shown quietly. */
export function Failure({ error, children }: { error: Error; children?: ComponentChildren }) {
  return error instanceof Cancelled ? (
    <p class="note">{error.message}</p>
  ) : (
    <p class="failure" role="alert">
      {error.message}
      {children}
    </p>
  );
}

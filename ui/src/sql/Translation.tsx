import { linkTo } from "../route/route";
import { CopyButton } from "../widgets/CopyButton";
import "./sql.css";

/** The LogsQL that a SELECT runs as. */
export function Translation({ logsql }: { logsql: string }) {
  return (
    <section class="translation" aria-label="As LogsQL">
      <h2 class="muted">LogsQL</h2>
      <code tabIndex={0}>{logsql}</code>
      <CopyButton label="Copy the LogsQL" text={logsql} />
      <a class="quiet" href={linkTo({ language: "logsql", query: logsql })}>
        Open as LogsQL
      </a>
    </section>
  );
}

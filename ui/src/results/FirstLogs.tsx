import { serverUrl } from "../api/client";
import { authorization } from "../api/credentials";
import type { Plan } from "../plan/plan";
import { go } from "../route/route";
import { CopyButton } from "../widgets/CopyButton";

const SHIPPERS = [
  ["OpenTelemetry", "insert/opentelemetry/v1/logs"],
  ["Loki clients", "insert/loki/api/v1/push"],
  ["Elasticsearch clients", "insert/elasticsearch/_bulk"],
] as const;

const forShell = (text: string) => `'${text.replaceAll("'", "'\\''")}'`;

function command(tenant: string): string {
  const [account = "", project = ""] = tenant.split(":");
  return [
    `curl ${forShell(serverUrl("insert/jsonline?_stream_fields=app"))}`,
    tenant && `-H 'AccountID: ${account}' -H 'ProjectID: ${project}'`,
    authorization.value &&
      (authorization.value.startsWith("Basic")
        ? `-u "$NAME:$PASSWORD"`
        : `-H "Authorization: Bearer $TOKEN"`),
    `-d '{"_msg":"Hello, Cordwood","level":"info","app":"demo"}'`,
  ]
    .filter(Boolean)
    .join(" \\\n  ");
}

/** What an empty database shows. */
export function FirstLogs({ plan }: { plan: Plan }) {
  const text = command(plan.client.tenant);
  return (
    <section class="empty">
      <h1>No logs yet</h1>
      <p>Send this tenant its first one from a terminal:</p>
      <div class="command">
        <pre>{text}</pre>
        <CopyButton label="Copy the command" text={text} />
      </div>
      <p>Or point a shipper here:</p>
      <dl>
        {SHIPPERS.map(([name, path]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd class="mono">{serverUrl(path)}</dd>
          </div>
        ))}
      </dl>
      <button class="button" onClick={() => go({ live: true, query: "*" })}>
        Watch logs arrive
      </button>
    </section>
  );
}

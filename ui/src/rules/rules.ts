import type { Client } from "../api/client";

export interface Alert {
  state: "pending" | "firing";
  labels: Record<string, string>;
  annotations: Record<string, string>;
  activeAt: string;
  value: string;
  logsLink: string;
}

export interface Rule {
  type: "alerting" | "recording";
  name: string;
  query: string;
  health: "ok" | "err" | "unknown";
  lastError: string;
  lastEvaluation: string;
  lastSamples: number;
  logsLink: string;
  state?: "inactive" | Alert["state"];
  /** Its `for`, in seconds. */
  duration?: number;
  alerts?: Alert[];
}

export interface Group {
  name: string;
  file: string;
  /** In seconds. */
  interval: number;
  rules: Rule[];
}

export async function loadGroups(client: Client, signal: AbortSignal): Promise<Group[]> {
  return (await client.json<{ data: { groups: Group[] } }>("api/v1/rules", {}, signal)).data.groups;
}

/** One word for a rule. A firing alert matters more than a failure, which is shown beside it. */
export function stateOf({ state, health }: Rule): string {
  if (state === "firing" || state === "pending") return state;
  if (health === "ok") return state ?? "recording";
  return health === "err" ? "failing" : "waiting";
}

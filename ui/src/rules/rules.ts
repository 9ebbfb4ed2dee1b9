import type { Client } from "../api/client";
import { Refusal } from "../api/errors";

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

/** A server without rule files does not have the route. */
export async function loadGroups(client: Client, signal: AbortSignal): Promise<Group[]> {
  try {
    return (await client.json<{ data: { groups: Group[] } }>("api/v1/rules", {}, signal)).data.groups;
  } catch (thrown) {
    if (thrown instanceof Refusal && [400, 404].includes(thrown.status)) return [];
    throw thrown;
  }
}

/** One word for a rule. A firing alert matters more than a failure, which is shown beside it. */
export function stateOf({ state, health }: Rule): string {
  if (state === "firing" || state === "pending") return state;
  if (health === "ok") return state ?? "recording";
  return health === "err" ? "failing" : "waiting";
}

import { useMemo } from "preact/hooks";
import { logsPart } from "../logsql/edit";
import { nameInFilter, quoteName } from "../logsql/quote";
import { argsOf, type Plan } from "../plan/plan";
import { useLoad, type Loaded } from "../state/useLoad";

export interface Field {
  name: string;
  /** How many logs have it. */
  hits: number;
  isLabel: boolean;
}

export interface Count {
  value: string;
  hits: number;
}

const BUILT_IN = new Set(["_msg", "_time", "_stream", "_stream_id"]);

async function fieldsOf(plan: Plan, signal: AbortSignal): Promise<Field[]> {
  const list = (route: string) =>
    plan.client.json<{ values: Count[] }>(
      `select/logsql/${route}`,
      argsOf(plan, logsPart(plan.query)),
      signal,
    );
  const [all, labels] = await Promise.all([list("field_names"), list("stream_field_names")]);
  const labelNames = new Set(labels.values.map(({ value }) => value));
  return all.values
    .filter(({ value }) => !BUILT_IN.has(value))
    .map(({ value, hits }) => ({ name: value, hits, isLabel: labelNames.has(value) }))
    .sort((a, b) => a.name.localeCompare(b.name));
}

export function useFields(plan: Plan | undefined): Loaded<Field[]> {
  return useLoad(useMemo(() => plan && ((signal: AbortSignal) => fieldsOf(plan, signal)), [plan]));
}

export async function topValues(
  plan: Plan,
  field: string,
  limit: number,
  signal: AbortSignal,
): Promise<Count[]> {
  // Of the pipes that name a field, `top` is one to which a last star is no wildcard.
  const hits = field === "hits" ? "logs" : "hits";
  const query = `${logsPart(plan.query)} | filter ${nameInFilter(field)}:* | top ${limit} by (${quoteName(field)}) hits as ${hits}`;
  const rows = await plan.client.rows(argsOf(plan, query), signal);
  return rows
    .map((row) => ({ value: row[field] ?? "", hits: Number(row[hits]) }))
    .filter(({ value }) => value);
}

import type { Client } from "../api/client";
import { Refusal } from "../api/errors";
import type { Problem } from "../editor/language";
import { problemIn } from "../editor/problem";
import { pipeName } from "../logsql/edit";
import { stagesOf, unquote } from "../logsql/tokens";

/** The LogsQL is empty for a statement that is no SELECT. */
export type Translated = { error: Problem } | { error?: undefined; logsql: string };

/** Runs nothing, so it is safe on a statement that is still being typed. */
export async function translate(client: Client, sql: string, signal: AbortSignal): Promise<Translated> {
  try {
    return await client.json("api/v1/sql-to-logsql", {}, signal, { json: { sql, execute: false } });
  } catch (thrown) {
    if (!(thrown instanceof Refusal && thrown.status === 400 && thrown.message.startsWith("{"))) throw thrown;
    return { error: problemIn((JSON.parse(thrown.message) as { error: string }).error, sql) };
  }
}

/** Whether a statement may change something. What is not plainly harmless counts. */
export const mayChange = (sql: string, logsql: string): boolean =>
  logsql === "" && !/^\s*(show|describe|desc)\s/i.test(sql);

/** A SELECT's columns in their order, which its rows do not tell, since they leave out what is NULL. */
export function columnsOf(logsql: string): string[] | undefined {
  const last = stagesOf(logsql).slice(1).at(-1) ?? [];
  if (pipeName(last) !== "fields" || last.some((token) => token.text === "*")) return undefined;
  const names = [""];
  for (const token of last.slice(1)) {
    names.push(token.text === "," ? "" : (names.pop() ?? "") + unquote(token.text));
  }
  return names;
}

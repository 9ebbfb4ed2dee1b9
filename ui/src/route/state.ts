import {
  formatDuration,
  formatTime,
  fromMillis,
  parseDuration,
  parseTime,
  HOUR,
  type Nanos,
} from "../time/nanos";
import type { Range } from "../time/range";
import { isZone, LOCAL, parseWallClock } from "../time/zone";
import { languageNamed, LANGUAGES, type LanguageId } from "./languages";

export const VIEWS = ["logs", "streams", "table", "json", "patterns"] as const;
export type View = (typeof VIEWS)[number];
export const PAGE_SIZES = [500, 10_000, 100_000];

/** One log's place in its stream. */
export interface Place {
  streamId: string;
  time: Nanos;
}

/** All that the URL holds. */
export interface State {
  page: string;
  /** `account:project`, or empty for the server's choice. */
  tenant: string;
  zone: string;
  language: LanguageId;
  query: string;
  range: Range;
  /** Only LogsQL has a tail. */
  live: boolean;
  /** Whether to go on without the nodes or files that cannot be read. */
  partial: boolean;
  /** Absent, it follows the kind of answer. */
  view?: View;
  columns: string[];
  /** The field that the histogram is stacked by. Absent, it is the level; empty, none. */
  stackBy?: string;
  pageSize: number;
  wrap: boolean;
  /** The log whose surroundings are shown. */
  around?: Place;
}

export function parseTenant(text: string): string | undefined {
  const [, account, project = "0"] = /^(\d+)(?::(\d+))?$/.exec(text.trim()) ?? [];
  const parts = [Number(account), Number(project)];
  return parts.every((part) => part < 2 ** 32) ? parts.join(":") : undefined;
}

/** Reads Cordwood's links, and those that Grafana makes for VictoriaLogs. What it cannot read is the default. */
export function parseHash(hash: string): State {
  const [, page = "", rest] = /^#?\/?([^?]*)\??(.*)$/s.exec(hash) ?? [];
  const params = new URLSearchParams(rest);
  const text = (name: string) => params.get(name) ?? "";
  const grafanaTenant =
    text("accountID") + text("projectID") && `${text("accountID") || 0}:${text("projectID") || 0}`;
  const [streamId = "", time] = text("around").split("@");
  const aroundTime = parseTime(time);
  const language = languageNamed(text("language")) ?? "logsql";
  return {
    page,
    tenant: parseTenant(text("tenant") || grafanaTenant) ?? "",
    zone: isZone(text("zone")) ? text("zone") : LOCAL,
    language,
    query: text("query").trim() ? text("query") : LANGUAGES[language].everything,
    range: ownRange(text) ?? grafanaRange(text),
    live: params.has("live") && language === "logsql",
    partial: params.has("partial"),
    view: VIEWS.find((view) => view === text("view")),
    columns: [...new Set(params.getAll("column"))],
    stackBy: params.get("stack") ?? undefined,
    pageSize: /^[1-9]\d{0,5}$/.test(text("rows")) ? Math.min(Number(text("rows")), 100_000) : 500,
    wrap: params.has("wrap"),
    around: aroundTime === undefined ? undefined : { streamId, time: aroundTime },
  };
}

function ownRange(text: (name: string) => string): Range | undefined {
  const [start, end, last] = [parseTime(text("from")), parseTime(text("to")), parseDuration(text("last"))];
  if (start !== undefined && end !== undefined && start < end) return { start, end };
  return last ? { last } : undefined;
}

function grafanaRange(text: (name: string) => string): Range {
  const last = parseDuration(text("g0.range_input")) ?? HOUR;
  const end = parseWallClock(text("g0.end_input"), "UTC");
  if (end === undefined || text("g0.relative_time").startsWith("last_")) return { last };
  return { start: fromMillis(end - last), end: fromMillis(end) };
}

export function formatHash(state: State): string {
  const { range, around } = state;
  const params = new URLSearchParams({ query: state.query });
  if (state.language !== "logsql") params.set("language", state.language);
  if ("last" in range) {
    params.set("last", formatDuration(range.last));
  } else {
    params.set("from", formatTime(range.start));
    params.set("to", formatTime(range.end));
  }
  if (state.tenant) params.set("tenant", state.tenant);
  if (state.zone !== LOCAL) params.set("zone", state.zone);
  if (state.live) params.set("live", "1");
  if (state.partial) params.set("partial", "1");
  if (state.view) params.set("view", state.view);
  for (const column of state.columns) params.append("column", column);
  if (state.stackBy !== undefined) params.set("stack", state.stackBy);
  if (state.pageSize !== 500) params.set("rows", String(state.pageSize));
  if (state.wrap) params.set("wrap", "1");
  if (around) params.set("around", `${around.streamId}@${formatTime(around.time)}`);
  return `#/${state.page}?${params.toString().replaceAll("%3A", ":")}`;
}

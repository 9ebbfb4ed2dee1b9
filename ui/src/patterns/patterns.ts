import { logsPart } from "../logsql/edit";
import { quote } from "../logsql/quote";
import { argsOf, type Plan } from "../plan/plan";

export interface Pattern {
  text: string;
  hits: number;
}

export const MOST_PATTERNS = 300;
const MOST_FOLDED = 2_000_000;

/** Names with digits in them, such as u1234, which `collapse_nums` leaves. */
const NAMES = String.raw`(^|[^<>\pL\pN_])[\pL\pN_]*\pN[\pL\pN_]*`;

/** The commonest shapes of message. Of very many logs, only one in `oneIn` is folded. */
export async function loadPatterns(plan: Plan, signal: AbortSignal) {
  const logs = logsPart(plan.query);
  const [counts] = await plan.client.rows(argsOf(plan, `${logs} | stats count() total`), signal);
  const total = Number(counts?.total ?? 0);
  const oneIn = Math.ceil(total / MOST_FOLDED);
  const pipes = [
    ...(oneIn > 1 ? [`sample ${oneIn}`] : []),
    "collapse_nums prettify",
    "stats by (_msg) count() hits",
    // It takes the start of this common word for a hex number and a unit.
    'replace ("<N>ult", "default")',
    `replace_regexp (${quote(NAMES)}, "\${1}<W>")`,
    "stats by (_msg) sum(hits) hits",
    `sort by (hits desc, _msg) limit ${MOST_PATTERNS}`,
  ];
  const rows = await plan.client.rows(argsOf(plan, [logs, ...pipes].join(" | ")), signal);
  const patterns = rows
    .filter((row) => row.hits)
    .map((row): Pattern => ({ text: row._msg ?? "", hits: Number(row.hits) * oneIn }));
  return { patterns, total, oneIn };
}

/** A filter for a pattern's logs. Of a long one, such as a stack trace, the start has to do. */
export function patternFilter({ text }: Pattern): string {
  if (text.length <= 2000) return `pattern_match_full(${quote(text)})`;
  return `pattern_match_prefix(${quote(text.slice(0, 2000).replace(/<\w*$|[\ud800-\udbff]$/, ""))})`;
}

import type { Chart } from "../charts/options";
import { paletteColor, PALETTE_SIZE, type Series } from "../charts/series";
import { countLines } from "../logql/hits";
import { logsPart, narrow } from "../logsql/edit";
import { timeFilter } from "../logsql/quote";
import { argsOf, type Plan } from "../plan/plan";
import { isLevelField, LEVELS, levelNamed } from "../rows/level";
import { formatDuration, toMillis } from "../time/nanos";
import { stepFor } from "../time/range";
import { offsetAt } from "../time/zone";

interface Group {
  fields: Record<string, string>;
  timestamps: string[];
  values: number[];
  total: number;
}

export interface Layer extends Series {
  total: number;
  /** The field's value. The layer of all other values has none. */
  value?: string;
}

export interface Hits extends Chart {
  field: string;
  step: number;
  series: Layer[];
}

/** The groups as layers over the same times. The worst levels, or else the largest groups, lie lowest. */
export function layersOf(groups: Group[], field: string): { times: number[]; series: Layer[] } {
  const stamps = [...new Set(groups.flatMap((group) => group.timestamps))].sort(
    (a, b) => Date.parse(a) - Date.parse(b),
  );
  const valueOf = (group: Group) => Object.values(group.fields)[0];
  const levelOf = (group: Group) => (isLevelField(field) ? levelNamed(valueOf(group)) : undefined);
  const rank = (group: Group) => {
    const level = levelOf(group);
    return level ? LEVELS.indexOf(level) : LEVELS.length + (valueOf(group) ? 0 : 1);
  };
  const series = groups
    .toSorted((a, b) => rank(a) - rank(b) || b.total - a.total)
    .map((group, index): Layer => {
      const [value, level] = [valueOf(group), levelOf(group)];
      const counts = new Map(group.timestamps.map((stamp, at) => [stamp, group.values[at]]));
      return {
        value,
        label: !field ? "logs" : value === "" ? `no ${field}` : (value ?? "others"),
        color: level
          ? `--chart-${level}`
          : value
            ? paletteColor(index)
            : groups.length === 1
              ? "--chart-info"
              : value === ""
                ? "--chart-other"
                : "--chart-debug",
        total: group.total,
        values: stamps.map((stamp) => counts.get(stamp) ?? 0),
      };
    });
  return { times: stamps.map((stamp) => Date.parse(stamp)), series };
}

export async function loadHits(
  plan: Plan,
  field: string,
  zone: string,
  buckets: number,
  signal: AbortSignal,
): Promise<Hits> {
  const step = stepFor(plan.span, buckets);
  const offset = offsetAt(toMillis(plan.span.end), zone);
  if (plan.language === "logql")
    return { ...layersOf(await countLines(plan, step, offset, signal), field), span: plan.span, step, field };
  // The route widens the range to whole buckets, and the filter keeps their counts to the range.
  const query = narrow(logsPart(plan.query), timeFilter(plan.span));
  const { hits } = await plan.client.json<{ hits: Group[] }>(
    "select/logsql/hits",
    {
      ...argsOf(plan, query),
      step: formatDuration(step),
      offset: `${offset}ms`,
      field: field || undefined,
      fields_limit: PALETTE_SIZE,
    },
    signal,
  );
  return { ...layersOf(hits, field), span: plan.span, step, field };
}

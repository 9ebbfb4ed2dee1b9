import { useCallback, useState } from "preact/hooks";
import { filterLogs } from "../logsql/edit";
import { matching } from "../logsql/quote";
import type { Plan } from "../plan/plan";
import { go } from "../route/route";
import { useLoad } from "../state/useLoad";
import { Failure } from "../widgets/Failure";
import { IconButton } from "../widgets/Icon";
import { counted, formatShort } from "../widgets/numbers";
import { topValues, type Field } from "./fields";

export function FieldValues({ plan, field: { name, hits: total } }: { plan: Plan; field: Field }) {
  const [limit, setLimit] = useState(5);
  const { value: counts = [], error } = useLoad(
    useCallback((signal: AbortSignal) => topValues(plan, name, limit + 1, signal), [plan, name, limit]),
  );
  const filter = (value: string, wanted: boolean) =>
    go({ query: filterLogs(plan.query, matching(name, value, wanted)) });
  if (error) return <Failure error={error} />;
  return (
    <ul class="field-values" aria-label={`Values of ${name}`}>
      {counts.slice(0, limit).map(({ value, hits }) => (
        <li key={value} style={{ "--share": `${(100 * hits) / total}%` }}>
          <button
            class="field-value"
            title={`${value.slice(0, 500)}\n${counted(hits, "log")}`}
            onClick={() => filter(value, true)}
          >
            <span class="clip">{value.slice(0, 200)}</span>
            <span class="number">{formatShort(hits)}</span>
          </button>
          <IconButton
            icon="minus"
            label={`Exclude ${value.slice(0, 200)}`}
            onClick={() => filter(value, false)}
          />
        </li>
      ))}
      {counts.length > limit && (
        <li>
          <button class="field-more" onClick={() => setLimit(limit * 4)}>
            More values
          </button>
        </li>
      )}
    </ul>
  );
}

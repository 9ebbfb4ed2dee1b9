import { useCallback, useState } from "preact/hooks";
import type { Client } from "../api/client";
import type { State } from "../route/state";
import { useLoad } from "../state/useLoad";
import { formatDuration, SECOND } from "../time/nanos";
import { Failure } from "../widgets/Failure";
import { counted, formatCount } from "../widgets/numbers";
import { RuleEntry } from "./RuleEntry";
import { loadGroups, stateOf, type Rule } from "./rules";
import "./rules.css";

export function RulesPage({ client, state }: { client: Client; state: State }) {
  const { value: groups, error } = useLoad(
    useCallback((signal: AbortSignal) => loadGroups(client, signal), [client]),
    5000,
  );
  const [filter, setFilter] = useState("");
  const all = groups?.flatMap((group) => group.rules) ?? [];
  const count = (test: (rule: Rule) => boolean) => formatCount(all.filter(test).length);
  const shown = (groups ?? [])
    .map((group) => ({
      ...group,
      rules: group.rules.filter((rule) =>
        [group.name, rule.name, rule.query, stateOf(rule), rule.lastError && "failing"].some((text) =>
          text.toLowerCase().includes(filter.trim().toLowerCase()),
        ),
      ),
    }))
    .filter((group) => group.rules.length > 0);
  return (
    <main class="rules">
      <div>
        {error && <Failure error={error} />}
        {groups?.length === 0 && (
          <p class="note">
            This tenant has no rules. The server reads them from the files that <code>-rule</code> names.
          </p>
        )}
        {all.length > 0 && (
          <header>
            <p>
              {counted(all.length, "rule")}: {count((rule) => rule.state === "firing")} firing,{" "}
              {count((rule) => rule.state === "pending")} pending, {count((rule) => rule.health === "err")}{" "}
              failing
            </p>
            <input
              type="search"
              aria-label="Filter the rules"
              placeholder="Name, query or state"
              value={filter}
              onInput={(event) => setFilter(event.currentTarget.value)}
            />
          </header>
        )}
        {all.length > 0 && shown.length === 0 && <p class="note">No rule matches.</p>}
        {shown.map((group) => (
          <section key={`${group.file}:${group.name}`} aria-label={group.name}>
            <header>
              <h2>{group.name}</h2>
              <span class="muted clip">
                every {formatDuration(group.interval * SECOND)} · {group.file}
              </span>
            </header>
            {group.rules.map((rule, index) => (
              <RuleEntry key={`${index}:${rule.name}`} rule={rule} zone={state.zone} />
            ))}
          </section>
        ))}
      </div>
    </main>
  );
}

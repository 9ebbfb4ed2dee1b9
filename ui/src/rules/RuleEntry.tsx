import { useState } from "preact/hooks";
import { formatDuration, SECOND } from "../time/nanos";
import { LOCAL, wallClock } from "../time/zone";
import { formatCount } from "../widgets/numbers";
import { stateOf, type Alert, type Rule } from "./rules";

const FIRST_ALERTS = 5;
const MORE_ALERTS = 100;

const clock = (time: string, zone: string) => wallClock(Date.parse(time), zone).slice(0, 19);

export function RuleEntry({ rule, zone }: { rule: Rule; zone: string }) {
  const [most, setMost] = useState(FIRST_ALERTS);
  const alerts = [...(rule.alerts ?? [])].sort((a, b) => a.state.localeCompare(b.state));
  const facts = [
    rule.type === "recording" && `${formatCount(rule.lastSamples)} series`,
    rule.duration && `for ${formatDuration(rule.duration * SECOND)}`,
    rule.health !== "unknown" && `evaluated ${clock(rule.lastEvaluation, zone)}`,
  ];
  return (
    <article class="rule" aria-label={rule.name}>
      <div class="rule-line">
        <Badge state={stateOf(rule)} />
        <h3>{rule.name}</h3>
        <span class="muted">{facts.filter(Boolean).join(" · ")}</span>
        <LogsLink link={rule.logsLink} zone={zone} />
      </div>
      <pre class="muted">{rule.query}</pre>
      {rule.lastError && <p class="failure">{rule.lastError}</p>}
      <ul>
        {alerts.slice(0, most).map((alert) => (
          <AlertEntry key={JSON.stringify(alert.labels)} alert={alert} zone={zone} />
        ))}
      </ul>
      {alerts.length > most && (
        <button class="quiet" onClick={() => setMost(most + MORE_ALERTS)}>
          Show more of {formatCount(alerts.length)} alerts
        </button>
      )}
    </article>
  );
}

function AlertEntry({ alert, zone }: { alert: Alert; zone: string }) {
  return (
    <li>
      <div class="rule-line">
        <Badge state={alert.state} />
        {Object.entries(alert.labels)
          .filter(([name]) => name !== "alertname" && name !== "alertgroup")
          .map(([name, value]) => (
            <code key={name}>
              {name}={value}
            </code>
          ))}
        <span class="muted">
          value {alert.value} · since {clock(alert.activeAt, zone)}
        </span>
        <LogsLink link={alert.logsLink} zone={zone} />
      </div>
      <dl>
        {Object.entries(alert.annotations).map(([name, text]) => (
          <div key={name}>
            <dt class="muted">{name}</dt>
            <dd>{text}</dd>
          </div>
        ))}
      </dl>
    </li>
  );
}

function Badge({ state }: { state: string }) {
  return (
    <span class="rule-state" data-state={state}>
      {state}
    </span>
  );
}

/** A rule that reads no logs has an empty link. */
function LogsLink({ link, zone }: { link: string; zone: string }) {
  if (!link.startsWith("#/")) return null;
  return <a href={zone === LOCAL ? link : `${link}&zone=${encodeURIComponent(zone)}`}>Logs</a>;
}

import { useState } from "preact/hooks";
import { Icon } from "../widgets/Icon";
import { Popover } from "../widgets/Popover";
import { fromMillis, parseDuration, toMillis, DAY, HOUR, MINUTE } from "./nanos";
import { describeRange, resolve, type Range } from "./range";
import { LOCAL, parseWallClock, wallClock } from "./zone";
import "./time.css";

const PRESETS = [5 * MINUTE, 15 * MINUTE, HOUR, 3 * HOUR, 12 * HOUR, DAY, 3 * DAY, 7 * DAY, 30 * DAY];

interface Props {
  range: Range;
  zone: string;
  /** Whether the query's own time filter is in force instead. */
  overridden: boolean;
  onRange: (range: Range) => void;
  onZone: (zone: string) => void;
}

export function TimePicker({ range, zone, overridden, onRange, onZone }: Props) {
  const face = (
    <>
      <Icon name="clock" />
      <span class="clip">{overridden ? "Set by the query" : describeRange(range, zone)}</span>
      {zone !== LOCAL && <span class="muted">{zone.replace(/.*\//, "")}</span>}
      <Icon name="down" />
    </>
  );
  return (
    <Popover label="Time range" face={face} buttonClass="button time-button">
      {(close) => {
        const choose = (chosen: Range) => {
          onRange(chosen);
          close();
        };
        return (
          <div class="time-picker">
            <div class="menu">
              {PRESETS.map((last) => (
                <button
                  key={last}
                  aria-current={"last" in range && range.last === last}
                  onClick={() => choose({ last })}
                >
                  {describeRange({ last }, zone)}
                </button>
              ))}
            </div>
            <div class="time-forms">
              <RelativeForm onRange={choose} />
              <AbsoluteForm key={zone} range={range} zone={zone} onRange={choose} />
              <ZoneChoice zone={zone} onZone={onZone} />
            </div>
          </div>
        );
      }}
    </Popover>
  );
}

function RelativeForm({ onRange }: Pick<Props, "onRange">) {
  const [text, setText] = useState("");
  const [wrong, setWrong] = useState(false);
  const submit = (event: Event) => {
    event.preventDefault();
    const last = parseDuration(text);
    if (last) onRange({ last });
    else setWrong(true);
  };
  return (
    <form class="form" onSubmit={submit}>
      <label>
        The last
        <input
          placeholder="45m, 2h30m, 14d"
          enterkeyhint="go"
          value={text}
          onInput={(event) => setText(event.currentTarget.value)}
        />
      </label>
      {wrong && <p role="alert">Write a duration such as 45m.</p>}
    </form>
  );
}

function AbsoluteForm({ range, zone, onRange }: Pick<Props, "range" | "zone" | "onRange">) {
  const span = resolve(range, fromMillis(Math.ceil(Date.now() / 1000) * 1000));
  const shown = (time: bigint) => wallClock(toMillis(time), zone).replace(".000", "");
  const [from, setFrom] = useState(shown(span.start));
  const [to, setTo] = useState(shown(span.end));
  const [problem, setProblem] = useState("");
  const submit = (event: Event) => {
    event.preventDefault();
    const start = parseWallClock(from, zone);
    const end = parseWallClock(to, zone);
    if (start === undefined || end === undefined) setProblem("Write times as 2026-01-31 23:59:00.");
    else if (start >= end) setProblem("The start must come before the end.");
    else onRange({ start: fromMillis(start), end: fromMillis(end) });
  };
  return (
    <form class="form" onSubmit={submit}>
      <label>
        From
        <input class="mono" value={from} onInput={(event) => setFrom(event.currentTarget.value)} />
      </label>
      <label>
        To
        <input class="mono" value={to} onInput={(event) => setTo(event.currentTarget.value)} />
      </label>
      {problem && <p role="alert">{problem}</p>}
      <button class="button">Apply</button>
    </form>
  );
}

function ZoneChoice({ zone, onZone }: Pick<Props, "zone" | "onZone">) {
  const zones = new Set([LOCAL, "UTC", zone, ...Intl.supportedValuesOf("timeZone")]);
  return (
    <div class="form">
      <label>
        Time zone
        <select value={zone} onChange={(event) => onZone(event.currentTarget.value)}>
          {[...zones].map((name) => (
            <option key={name} value={name}>
              {name === LOCAL ? `Browser's (${Intl.DateTimeFormat().resolvedOptions().timeZone})` : name}
            </option>
          ))}
        </select>
      </label>
    </div>
  );
}

import { useMemo, useRef, useState } from "preact/hooks";
import type { Args, Client } from "../api/client";
import { QueryEditor } from "../editor/QueryEditor";
import { QueryLibrary } from "../editor/QueryLibrary";
import { recent } from "../editor/library";
import { useProblem } from "../editor/useProblem";
import { logQl } from "../logql/language";
import { logsQl } from "../logsql/language";
import type { Plan, SyntaxProblem } from "../plan/plan";
import { LANGUAGE_IDS, languageNamed, LANGUAGES, type LanguageId } from "../route/languages";
import { go } from "../route/route";
import type { State } from "../route/state";
import { sql } from "../sql/language";
import { formatTime } from "../time/nanos";
import type { Range } from "../time/range";
import { TimePicker } from "../time/TimePicker";
import { Icon } from "../widgets/Icon";

interface Props {
  client: Client;
  state: State;
  plan: Plan | undefined;
  refused: SyntaxProblem | undefined;
  onRun: (change: Partial<State>) => void;
}

const SUPPORT = { logsql: logsQl, sql, logql: logQl };

/** The times in which completion looks for names and values. */
function timeArgs(language: LanguageId, range: Range): Args {
  if (!("last" in range)) return { start: formatTime(range.start), end: formatTime(range.end) };
  return { [language === "logql" ? "since" : "start"]: `${range.last}ms` };
}

export function QueryBar({ client, state, plan, refused, onRun }: Props) {
  // An edit lasts until the URL's query changes.
  const written = `${state.language} ${state.query}`;
  const [edit, setEdit] = useState<{ of: string; text: string }>();
  if (edit && edit.of !== written) setEdit(undefined);
  const asRun = state.query === "*" && state.language === "logsql" ? "" : state.query;
  const text = edit?.of === written ? edit.text : asRun;

  const times = useRef<Args>({});
  times.current = timeArgs(state.language, plan?.span ?? state.range);
  const language = useMemo(
    () => SUPPORT[state.language](client.apart(), () => times.current),
    [client, state.language],
  );
  const whileTyping = useProblem(language, text);
  const isRefused = refused?.written.query === text && refused.written.language === state.language;
  const problem = isRefused ? refused.problem : whileTyping;

  function run(query: string, change?: Partial<State>) {
    setEdit(undefined);
    onRun({
      query: query.trim() ? query : LANGUAGES[change?.language ?? state.language].everything,
      ...change,
    });
  }

  /** Text that has not run may be meant for the new language. A query that has is in the history. */
  function switchTo(language: LanguageId) {
    const isUnfinished = text.trim() !== "" && (text !== asRun || isRefused);
    const last = recent.value.find((each) => each.language === language)?.query ?? "";
    run(isUnfinished ? text : last, { language, live: false, view: undefined, columns: [] });
  }

  return (
    <div class="query-bar">
      <div class="query">
        <div class="query-box">
          <select
            class="language"
            aria-label="Language"
            value={state.language}
            onChange={(event) => switchTo(languageNamed(event.currentTarget.value) ?? state.language)}
          >
            {LANGUAGE_IDS.map((id) => (
              <option key={id} value={id}>
                {LANGUAGES[id].name}
              </option>
            ))}
          </select>
          <QueryEditor
            language={language}
            query={text}
            problem={problem}
            onChange={(text) => setEdit({ of: written, text })}
            onRun={run}
          />
          <QueryLibrary
            text={text}
            language={state.language}
            onChoose={({ language, query }) => run(query, { language })}
          />
        </div>
        {problem && (
          <p class={isRefused ? "problem" : "problem floating"} role="alert">
            {problem.reason}
          </p>
        )}
      </div>
      <TimePicker
        range={state.range}
        zone={state.zone}
        overridden={plan?.ownTimes ?? false}
        onRange={(range) => run(text, { range, live: false })}
        onZone={(zone) => go({ zone })}
      />
      {state.language === "logsql" && (
        <button class="button" aria-pressed={state.live} onClick={() => run(text, { live: !state.live })}>
          <Icon name="live" />
          Live
        </button>
      )}
      <button class="button primary" title="Enter or Ctrl+Enter" onClick={() => run(text)}>
        Run
      </button>
    </div>
  );
}

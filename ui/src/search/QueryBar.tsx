import { useMemo, useRef, useState } from "preact/hooks";
import type { Args, Client } from "../api/client";
import { QueryEditor } from "../editor/QueryEditor";
import { QueryLibrary } from "../editor/QueryLibrary";
import { useProblem } from "../editor/useProblem";
import { logsQl } from "../logsql/language";
import { argsOf, type Plan, type SyntaxProblem } from "../plan/plan";
import { go } from "../route/route";
import type { State } from "../route/state";
import { TimePicker } from "../time/TimePicker";
import { Icon } from "../widgets/Icon";

interface Props {
  client: Client;
  state: State;
  plan: Plan | undefined;
  refused: SyntaxProblem | undefined;
  onRun: (change: Partial<State>) => void;
}

export function QueryBar({ client, state, plan, refused, onRun }: Props) {
  // An edit lasts until the URL's query changes.
  const [edit, setEdit] = useState<{ of: string; text: string }>();
  if (edit && edit.of !== state.query) setEdit(undefined);
  const text = edit?.of === state.query ? edit.text : state.query === "*" ? "" : state.query;

  const times = useRef<Args>({});
  times.current = plan ? argsOf(plan) : { start: "1h" };
  const language = useMemo(() => logsQl(client.apart(), () => times.current), [client]);
  const whileTyping = useProblem(language, text);
  const problem = refused?.query === text ? refused.problem : whileTyping;

  function run(query: string, change?: Partial<State>) {
    setEdit(undefined);
    onRun({ query: query.trim() ? query : "*", ...change });
  }

  return (
    <div class="query-bar">
      <div class="query">
        <div class="query-box">
          <QueryEditor
            language={language}
            query={text}
            problem={problem}
            onChange={(text) => setEdit({ of: state.query, text })}
            onRun={run}
          />
          <QueryLibrary text={text} onChoose={run} />
        </div>
        {problem && (
          <p class={refused?.query === text ? "problem" : "problem floating"} role="alert">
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
      <button class="button" aria-pressed={state.live} onClick={() => run(text, { live: !state.live })}>
        <Icon name="live" />
        Live
      </button>
      <button class="button primary" title="Enter or Ctrl+Enter" onClick={() => run(text)}>
        Run
      </button>
    </div>
  );
}

import { useEffect, useState } from "preact/hooks";
import type { Language, Problem } from "./language";

const PAUSE_MS = 700;

/** What the server finds wrong with the text, once typing has paused. */
export function useProblem(language: Language, text: string): Problem | undefined {
  const [checked, setChecked] = useState<{ language: Language; text: string; problem?: Problem }>();
  useEffect(() => {
    if (!text.trim()) return;
    const stop = new AbortController();
    const timer = setTimeout(() => {
      language.check(text, stop.signal).then(
        (problem) => setChecked({ language, text, problem }),
        // Running the query shows why the server does not answer.
        () => undefined,
      );
    }, PAUSE_MS);
    return () => {
      clearTimeout(timer);
      stop.abort();
    };
  }, [language, text]);
  return checked?.text === text && checked.language === language ? checked.problem : undefined;
}

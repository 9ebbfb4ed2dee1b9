export interface Mark {
  from: number;
  to: number;
  style: "keyword" | "function" | "field" | "string" | "number" | "operator" | "comment";
}

/** Why a query is wrong and, if that is known, where, in UTF-16 units. */
export interface Problem {
  reason: string;
  offset?: number;
  length?: number;
}

export interface Suggestion {
  label: string;
  kind: string;
  insert: string;
  help?: string;
}

export interface Suggestions {
  /** The start of the text that a suggestion replaces. */
  from: number;
  /** That text without its quotes. */
  typed: string;
  suggestions: Suggestion[];
}

/** All that the editor knows about a query language. */
export interface Language {
  name: string;
  /** What an empty editor shows. */
  hint: string;
  highlight(query: string): Mark[];
  check(query: string, signal: AbortSignal): Promise<Problem | undefined>;
  /** `asked` is whether the user pressed the key for it. */
  complete(
    query: string,
    position: number,
    asked: boolean,
    signal: AbortSignal,
  ): Promise<Suggestions | undefined>;
}

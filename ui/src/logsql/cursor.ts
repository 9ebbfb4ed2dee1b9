import { logsPart, pipeName } from "./edit";
import { codeOf, keywordOf, stagesOf, tokenize, unquote } from "./tokens";

/** What may be typed at a place in a query. */
export interface Expected {
  /** Where the token being typed starts. */
  from: number;
  typed: string;
  what: "pipe" | "filter" | "value" | "label" | "stats" | "math" | "field";
  /** Whose value it is. */
  field?: string;
  /** A query for the rows whose names and values fit here. */
  source: string;
}

export function expectedAt(query: string, position: number): Expected | undefined {
  const last = tokenize(query.slice(0, position)).at(-1);
  if (last?.kind === "comment" && last.to === position) return undefined;
  const partial = last?.to === position && last.kind !== "symbol" ? last : undefined;
  const from = partial?.from ?? position;
  const before = query.slice(0, from);
  const tokens = codeOf(before);
  const stages = stagesOf(before);
  const stage = stages.at(-1) ?? [];
  const source = stages.length > 1 ? logsPart(before.slice(0, stages.at(-2)?.at(-1)?.to)) : "*";
  const at = { from, typed: unquote(partial?.text ?? ""), source };

  const signs = tokens
    .map((token) => (token.kind === "symbol" ? token.text : keywordOf(token) === "in" ? "I" : "w"))
    .join("");
  const inSelector = /\{[^}]*$/.test(signs);
  const value = (inSelector ? /w!?=$/ : /w:(?:!?=|I\((?:w,)*)?$/).exec(signs);
  if (value) return { ...at, what: "value", field: unquote(tokens.at(-value[0].length)?.text ?? "") };
  if (partial?.kind === "string") return undefined;
  if (signs.endsWith("|")) return { ...at, what: "pipe" };
  if (inSelector) return { ...at, what: "label" };

  const pipe = stages.length > 1 ? pipeName(stage) : "filter";
  const bracket = stage.findLastIndex((token) => token.text === "(" && token.depth === 0);
  const inBrackets = bracket >= 0 && stage.slice(bracket + 1).every((token) => token.depth > 0);
  if (pipe === "filter" || pipe === "where" || (inBrackets && keywordOf(stage[bracket - 1]) === "if")) {
    return { ...at, what: "filter" };
  }
  if (keywordOf(stage.at(-1)) === "as") return undefined;
  if (pipe === "math" || pipe === "eval") return { ...at, what: "math" };
  return { ...at, what: /^(running_|total_)?stats$/.test(pipe) && !inBrackets ? "stats" : "field" };
}

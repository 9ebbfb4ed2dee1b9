import type { Mark } from "../editor/language";
import { atCursor, lexer, wordOf, type Lexeme } from "../editor/lexer";
import { quote } from "../logsql/quote";
import { unquote } from "../logsql/tokens";
import { GROUPINGS, KEYWORDS, STAGES } from "./vocabulary";

const lex = lexer([
  ["comment", /(?:#|\/\/).*|\/\*[^]*?(?:\*\/|$)/u],
  ["string", /"(?:[^"\\\n]|\\.)*"?|`[^`]*`?/u],
  ["number", /\d[\w.µ]*/u],
  ["word", /[a-zA-Z_]\w*/u],
  ["symbol", /\|[=~>]|![=~>]|=[=~]|[<>]=/u],
]);

const codeOf = (query: string) => lex(query).filter((lexeme) => lexeme.kind !== "comment");

export function highlight(query: string): Mark[] {
  return lex(query).map(({ kind, from, to }, index, all) => ({
    from,
    to,
    style:
      kind === "symbol" ? "operator" : kind === "word" || kind === "name" ? styleOfWord(all, index) : kind,
  }));
}

function styleOfWord(all: Lexeme[], index: number): Mark["style"] {
  const [word, next] = [wordOf(all[index]), all[index + 1]];
  if (KEYWORDS.has(word) || (all[index - 1]?.text === "|" && STAGES.has(word))) return "keyword";
  return next?.text === "(" || ["by", "without"].includes(wordOf(next)) ? "function" : "field";
}

/** Adds a stage to a log query: before a last comment, and inside any brackets around the whole. */
export function withStage(query: string, stage: string): string {
  const code = codeOf(query);
  const end = code.at(-1 - code.findIndex((lexeme) => lexeme.text !== "("))?.to;
  return `${query.slice(0, end)} ${stage}${query.slice(end)}`;
}

export const withLabel = (query: string, name: string, value: string, wanted: boolean): string =>
  withStage(query, `| ${name}${wanted ? "=" : "!="}${quote(value)}`);

/** The texts that lines must contain. */
export function soughtIn(query: string): RegExp[] {
  let contains = false;
  return codeOf(query).flatMap((lexeme) => {
    if (lexeme.kind !== "string") contains = lexeme.text === "|=" || (contains && wordOf(lexeme) === "or");
    const text = contains && lexeme.kind === "string" ? unquote(lexeme.text) : "";
    return text ? [new RegExp(text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&"), "gu")] : [];
  });
}

/** What may be typed at a place in a query. */
export interface Expected {
  from: number;
  typed: string;
  what: "function" | "grouping" | "range" | "stage" | "matcher" | "label" | "value";
  /** Whose value it is. */
  label?: string;
  /** Outside a selector, the last one, whose lines have further labels. */
  selector?: string;
}

export function expectedAt(query: string, position: number): Expected | undefined {
  const { before, partial } = atCursor(lex(query.slice(0, position)), position);
  if (partial?.kind === "comment") return undefined;
  const opening = before.findLast((lexeme) => lexeme.text === "{");
  const closing = before.find((lexeme) => lexeme.text === "}" && opening && lexeme.from > opening.from);
  const at = {
    from: partial?.from ?? position,
    typed: unquote(partial?.text ?? ""),
    selector: opening && closing && query.slice(opening.from, closing.to),
  };
  const [previous, last] = [before.at(-2), before.at(-1)];
  const sign = last?.text ?? "(";
  const isStageWord = before.at(-3)?.text === "|" && STAGES.has(wordOf(previous));
  if (["=", "!="].includes(sign) && previous?.kind === "word" && !isStageWord)
    return { ...at, what: "value", label: previous.text };
  if (sign === "[") return { ...at, what: "range" };
  if (partial && partial.kind !== "word") return undefined;
  if (opening && !closing) return ["{", ","].includes(sign) ? { ...at, what: "matcher" } : undefined;
  if (sign === "|") return { ...at, what: "stage" };
  const lead = before.findLastIndex((lexeme) => lexeme.kind !== "word" && lexeme.text !== ",");
  const inList = before[lead]?.text === "(" && GROUPINGS.includes(wordOf(before[lead - 1]));
  if (inList || (before[lead]?.text === "|" && /^(drop|keep|unwrap)$/.test(wordOf(before[lead + 1]))))
    return { ...at, what: "label" };
  if (/^[(,+*/%^-]$/.test(sign) || (sign === ")" && !opening)) return { ...at, what: "function" };
  return sign === ")" || (last?.kind === "word" && previous?.text !== "|")
    ? { ...at, what: "grouping" }
    : undefined;
}

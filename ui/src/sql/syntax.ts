import type { Mark } from "../editor/language";
import { atCursor, lexer, wordOf, type Lexeme } from "../editor/lexer";
import { KEYWORDS } from "./vocabulary";

const lex = lexer([
  ["comment", /--.*|\/\*[^]*?(?:\*\/|$)/u],
  ["string", /'(?:[^']|'')*'?/u],
  ["name", /"(?:[^"]|"")*"?|`[^`]*`?/u],
  ["number", /\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/u],
  ["word", /[\p{L}_][\p{L}\p{N}_]*/u],
  ["symbol", /<>|[<>!]=/u],
]);

export const quoteText = (text: string): string => `'${text.replaceAll("'", "''")}'`;

/** Words that SQL has a use for, though the editor has none. */
const RESERVED =
  /^(all|any|cross|exists|full|left|right|table|top|using|values?|window|true|false|for|if|set)$/i;

export const quoteColumn = (name: string): string =>
  /^[a-z_]\w*$/i.test(name) && !KEYWORDS.has(name.toLowerCase()) && !RESERVED.test(name)
    ? name
    : `"${name.replaceAll('"', '""')}"`;

function unquote({ kind, text }: Lexeme): string {
  if (kind !== "string" && kind !== "name") return text;
  const quote = text.charAt(0);
  return text.slice(1).replace(new RegExp(`${quote}(${quote}?)`, "g"), "$1");
}

export function highlight(query: string): Mark[] {
  return lex(query).flatMap((lexeme, index, all): Mark[] => {
    const style = styleOf(lexeme, all[index + 1]);
    return style ? [{ from: lexeme.from, to: lexeme.to, style }] : [];
  });
}

function styleOf(lexeme: Lexeme, next: Lexeme | undefined): Mark["style"] | undefined {
  switch (lexeme.kind) {
    case "symbol":
      return "operator";
    case "name":
      return "field";
    case "word":
      return KEYWORDS.has(wordOf(lexeme)) ? "keyword" : next?.text === "(" ? "function" : "field";
    default:
      return lexeme.kind;
  }
}

/** What may be typed at a place in a statement. */
export interface Expected {
  from: number;
  typed: string;
  what: "statement" | "table" | "expression" | "column" | "follower" | "value";
  /** Whose value it is. */
  column?: string;
}

export function expectedAt(query: string, position: number): Expected | undefined {
  const { before, partial } = atCursor(lex(query.slice(0, position)), position);
  if (partial?.kind === "comment" || partial?.kind === "number") return undefined;
  const at = { from: partial?.from ?? position, typed: partial ? unquote(partial) : "" };
  const signs = before
    .map((each) => (wordOf(each) === "in" ? "I" : /^(=|!=|<>)$/.test(each.text) ? "=" : signOf(each)))
    .join("");
  const compared = /c(=|I\((s,)*)$/.exec(signs);
  const column = compared && before.at(-compared[0].length);
  if (column && (!partial || partial.kind === "string"))
    return { ...at, what: "value", column: unquote(column) };
  if (partial?.kind === "string") return undefined;
  const last = before.at(-1);
  if (!last) return { ...at, what: "statement" };
  if (["from", "join", "describe"].includes(wordOf(last))) return { ...at, what: "table" };
  if (partial?.kind === "name" || last.text === ".") return { ...at, what: "column" };
  const endsValue = /[cs)]$|[k,]\*$/.test(signs) || ["null", "end", "asc", "desc"].includes(wordOf(last));
  return { ...at, what: endsValue ? "follower" : "expression" };
}

/** A keyword, a column, a constant, or the symbol itself. */
function signOf(lexeme: Lexeme): string {
  if (lexeme.kind === "symbol") return lexeme.text.charAt(0);
  if (lexeme.kind === "string" || lexeme.kind === "number") return "s";
  return KEYWORDS.has(wordOf(lexeme)) ? "k" : "c";
}

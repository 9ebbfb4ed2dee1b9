import type { Mark } from "../editor/language";
import { keywordOf, tokenize, type Token } from "./tokens";
import { CLAUSES, LOGIC, PIPES } from "./vocabulary";

export function highlight(query: string): Mark[] {
  const tokens = tokenize(query);
  const firstPipe = tokens.findIndex((token) => token.text === "|");
  return tokens.flatMap((token, index) => {
    const style = styleOf(token, tokens[index - 1], tokens[index + 1], firstPipe >= 0 && index > firstPipe);
    return style ? [{ from: token.from, to: token.to, style }] : [];
  });
}

function styleOf(token: Token, previous: Token | undefined, next: Token | undefined, inPipe: boolean) {
  const word = keywordOf(token);
  const after = next?.from === token.to ? next.text : "";
  if (token.kind === "comment") return "comment";
  if (token.kind === "symbol") return "operator";
  if (/^\d/.test(word)) return "number";
  if (after === ":" || after === "=") return "field";
  if (token.kind === "string") return "string";
  if (LOGIC.has(word) || (previous?.text === "|" && PIPES.has(word)) || (inPipe && CLAUSES.has(word)))
    return "keyword";
  return after === "(" ? "function" : undefined;
}

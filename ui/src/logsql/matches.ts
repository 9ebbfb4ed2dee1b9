import { pipeName } from "./edit";
import { keywordOf, stagesOf, unquote, type Token } from "./tokens";
import { LOGIC } from "./vocabulary";

const WORD = String.raw`[\p{L}\p{N}_]`;
const TEXT_FUNCTIONS = new Set(["", "i", "seq", "contains_any", "contains_all", "exact", "in"]);

const escape = (text: string) => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
const isText = (token: Token | undefined) => token?.kind === "word" || token?.kind === "string";

function phrase(text: string, openStart: boolean, openEnd: boolean, anyCase: boolean): RegExp {
  const before = !openStart && new RegExp(`^${WORD}`, "u").test(text) ? `(?<!${WORD})` : "";
  const after = !openEnd && new RegExp(`${WORD}$`, "u").test(text) ? `(?!${WORD})` : "";
  return new RegExp(before + escape(text) + after, anyCase ? "giu" : "gu");
}

/**
 * The browser's engine backtracks, so one expression could freeze the page. Only the plain
 * alternatives of an expression are marked.
 */
function literalsOf(expression: string): RegExp[] {
  const body = expression.replace(/^\(\?i\)/, "");
  if (/[[{]/.test(body)) return [];
  return body
    .split(/\\[a-zA-Z][*+?]?|[^\\][*?]|(?<!\\)(?:\(\?:|[.+^$|()])/)
    .map((part) => part.replace(/\\(.)/g, "$1"))
    .filter((part) => part.trim().length > 1)
    .map((part) => phrase(part, true, true, body !== expression));
}

/** What the query looks for in messages. Negated filters and those of other fields are left out. */
export function soughtIn(query: string): RegExp[] {
  return stagesOf(query).flatMap((stage, index) => {
    if (index === 0) return soughtBy(stage);
    if (!["filter", "where"].includes(pipeName(stage))) return [];
    return soughtBy(["filter", "where"].includes(keywordOf(stage[0])) ? stage.slice(1) : stage);
  });
}

function soughtBy(tokens: Token[]): RegExp[] {
  const found: RegExp[] = [];
  const outer: { ignored: boolean; call: string }[] = [];
  let scope = { ignored: false, call: "" };
  // These hold for the filter being read, which ends at a space.
  let ignored = false;
  let call = "";
  tokens.forEach((token, index) => {
    const [previous, next] = [tokens[index - 1], tokens[index + 1]];
    const before = previous?.to === token.from ? previous.text : "";
    const after = next?.from === token.to ? next.text : "";
    if (!before && previous?.text !== ":" && keywordOf(previous) !== "not") ignored = false;
    if ((next && next.depth > token.depth) || ("([{".includes(token.text) && next?.depth === token.depth)) {
      outer.push(scope);
      scope = { ignored: scope.ignored || ignored || token.text !== "(" || !TEXT_FUNCTIONS.has(call), call };
      call = "";
    } else if (")]}".includes(token.text)) {
      scope = outer.pop() ?? scope;
    } else if (["-", "!", "<", ">"].includes(token.text) || keywordOf(token) === "not") {
      ignored = true;
    } else if (token.text === "|") {
      scope.ignored = true;
    } else if (!isText(token) || LOGIC.has(keywordOf(token))) {
      return;
    } else if (after === ":") {
      ignored ||= unquote(token.text) !== "_msg";
    } else if (after === "(") {
      call = keywordOf(token);
    } else if (!ignored && !scope.ignored && unquote(token.text)) {
      const text = unquote(token.text);
      found.push(
        ...(before === "~"
          ? literalsOf(text)
          : [phrase(text, before === "*", after === "*", scope.call === "i")]),
      );
    }
  });
  return found;
}

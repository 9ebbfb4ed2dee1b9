export interface Token {
  kind: "word" | "string" | "comment" | "symbol";
  text: string;
  from: number;
  to: number;
  /** How many brackets are around it. */
  depth: number;
}

// A string may be unclosed, as it is while being typed.
const TOKEN =
  /(#.*)|("(?:[^"\\\n]|\\.)*"?|'(?:[^'\\]|\\[^])*'?|`[^`]*`?)|([\p{L}\p{N}_][\p{L}\p{N}_.+/$-]*)|\S/gu;

/** Cuts any text into tokens. Only the server knows whether they make a query. */
export function tokenize(query: string): Token[] {
  let depth = 0;
  return [...query.matchAll(TOKEN)].map(({ 0: text, 1: comment, 2: string, 3: word, index: from }) => {
    // Kinds of bracket are not told apart, because a range may be [1, 2).
    if (")]}".includes(text)) depth = Math.max(0, depth - 1);
    const kind = comment ? "comment" : string ? "string" : word ? "word" : "symbol";
    const token = { kind, text, from, to: from + text.length, depth } as const;
    if ("([{".includes(text)) depth++;
    return token;
  });
}

export const codeOf = (query: string): Token[] => tokenize(query).filter((token) => token.kind !== "comment");

/** The filter and then each pipe of the outermost query, without comments. */
export function stagesOf(query: string): Token[][] {
  const stages: Token[][] = [[]];
  for (const token of codeOf(query)) {
    if (token.text === "|" && token.depth === 0) stages.push([]);
    else stages.at(-1)?.push(token);
  }
  return stages;
}

export const keywordOf = (token: Token | undefined): string =>
  token?.kind === "word" ? token.text.toLowerCase() : "";

const ESCAPES: Partial<Record<string, string>> = {
  a: "\x07",
  b: "\b",
  t: "\t",
  n: "\n",
  v: "\v",
  f: "\f",
  r: "\r",
};

/** The text that a word or a string stands for. */
export function unquote(text: string): string {
  const quote = text.charAt(0);
  if (!/["'`]/.test(quote)) return text;
  const content = text.slice(1, text.length > 1 && text.endsWith(quote) ? -1 : undefined);
  if (quote === "`") return content;
  return content.replace(
    /\\(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|.)/g,
    (_, escape: string) =>
      escape.length > 1 ? String.fromCodePoint(parseInt(escape.slice(1), 16)) : (ESCAPES[escape] ?? escape),
  );
}

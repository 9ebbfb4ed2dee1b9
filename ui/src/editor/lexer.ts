export interface Lexeme {
  kind: "comment" | "string" | "name" | "number" | "word" | "symbol";
  text: string;
  from: number;
  to: number;
}

/**
 * A function that cuts any text by the first rule that fits. What none fits is a symbol. The rules may
 * not capture, and should take an unclosed string, as it is while being typed.
 */
export function lexer(rules: [Lexeme["kind"], RegExp][]): (text: string) => Lexeme[] {
  const any = new RegExp([...rules.map(([, rule]) => `(${rule.source})`), String.raw`\S`].join("|"), "gu");
  return (text) =>
    [...text.matchAll(any)].map((found) => ({
      kind: rules.find((_, index) => found[index + 1])?.[0] ?? "symbol",
      text: found[0],
      from: found.index,
      to: found.index + found[0].length,
    }));
}

/** The lexemes before the cursor without comments, and apart from them the one being typed. */
export function atCursor(lexemes: Lexeme[], position: number): { before: Lexeme[]; partial?: Lexeme } {
  const last = lexemes.at(-1);
  const partial = last?.to === position && last.kind !== "symbol" ? last : undefined;
  return { before: lexemes.filter((each) => each !== partial && each.kind !== "comment"), partial };
}

export const wordOf = (lexeme: Lexeme | undefined): string =>
  lexeme?.kind === "word" ? lexeme.text.toLowerCase() : "";

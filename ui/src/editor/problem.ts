import type { Problem } from "./language";

/**
 * The problem in a server's refusal. That may give a line and a column in characters, and may end with
 * the line and carets under the place.
 */
export function problemIn(message: string, query: string): Problem {
  const [, said = message, carets] = /^(.*)\n {2}.*\n +(\^+)$/s.exec(message) ?? [];
  const reason = said.replace(/^(cannot parse the query: )?(syntax error at line \d+, column \d+: )?/, "");
  const [, line, column] = /\bline (\d+), column (\d+)/.exec(said) ?? [];
  const lines = query.split("\n");
  const text = lines[Number(line) - 1];
  if (text === undefined) return { reason };
  const characters = Array.from(text);
  const lead = characters.slice(0, Number(column) - 1).join("");
  const rest = characters.slice(Number(column) - 1);
  const marked = carets ? rest.slice(0, carets.length).join("") : (/^\w*/.exec(rest.join(""))?.[0] ?? "");
  return {
    reason,
    offset: [...lines.slice(0, Number(line) - 1), lead].join("\n").length,
    length: marked.length,
  };
}

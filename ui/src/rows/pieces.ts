import Anser from "anser";

/** A stretch of log text that looks the same throughout. */
export interface Piece {
  text: string;
  /** `r, g, b` */
  color?: string;
  bold?: boolean;
  marked?: boolean;
}

const MOST_MARKS = 200;

/** Control characters, and those that turn the direction of text, would hide or disguise what is there. */
const visible = (text: string) =>
  text
    .replaceAll("\r\n", "\n")
    .replace(/[^\P{Cc}\n\t]|[\u202a-\u202e\u2066-\u2069]/gu, (character) =>
      character < " "
        ? String.fromCharCode(0x2400 + character.charCodeAt(0))
        : `<U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}>`,
    );

function colored(text: string): Piece[] {
  if (!text.includes("\x1b[")) return [{ text: visible(text) }];
  return Anser.ansiToJson(text, { remove_empty: true }).map(({ content, fg, bg, decorations }) => ({
    text: visible(content),
    color: bg || fg || undefined,
    bold: decorations.includes("bold"),
  }));
}

/** Cuts text where its ANSI colour changes, and around what the query looks for. */
export function piecesOf(text: string, sought: RegExp[]): Piece[] {
  const pieces = colored(text);
  const plain = pieces.map((piece) => piece.text).join("");
  const matches = sought.flatMap((pattern) => [...plain.matchAll(pattern)].slice(0, MOST_MARKS));
  if (matches.length === 0) return pieces;
  const marked = new Uint8Array(plain.length);
  for (const match of matches) marked.fill(1, match.index, match.index + match[0].length);

  const cut: Piece[] = [];
  let from = 0;
  for (const piece of pieces) {
    for (const end = from + piece.text.length; from < end;) {
      let to = from + 1;
      while (to < end && marked[to] === marked[from]) to++;
      cut.push({ ...piece, text: plain.slice(from, to), marked: marked[from] === 1 });
      from = to;
    }
  }
  return cut;
}

/** A line of a stack trace of Java, JavaScript, .NET, Python or Go that only says where. */
export const isFrame = (line: string): boolean => /^\s+(at |File "|\.\.\. \d+ |\/\S+\.go:\d)/.test(line);

import { EditorView } from "@codemirror/view";

/** The page's style sheet does not reach into the editor's shadow root, but its variables do. */
export const theme = EditorView.theme({
  "&": { font: "13px var(--mono)", color: "var(--text)" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": {
    fontFamily: "inherit",
    fontVariantLigatures: "none",
    lineHeight: "20px",
    maxHeight: "30vh",
  },
  ".cm-content": { minWidth: "0", padding: "6px 0", caretColor: "var(--text)" },
  ".cm-line": { padding: "0 10px" },
  ".cm-placeholder": {
    color: "var(--faint)",
    maxWidth: "100%",
    overflow: "hidden",
    textOverflow: "ellipsis",
    whiteSpace: "nowrap",
  },
  ".keyword": { color: "var(--syntax-keyword)", fontWeight: "600" },
  ".function": { color: "var(--syntax-keyword)" },
  ".field": { color: "var(--accent)" },
  ".string": { color: "var(--syntax-string)" },
  ".number": { color: "var(--syntax-number)" },
  ".operator": { color: "var(--muted)" },
  ".comment": { color: "var(--muted)", fontStyle: "italic" },
  ".problem": {
    textDecoration: "underline wavy var(--error)",
    textUnderlineOffset: "3px",
    background: "var(--error-wash)",
  },
  ".cm-tooltip.cm-tooltip-autocomplete": {
    background: "var(--raised)",
    border: "1px solid var(--line)",
    borderRadius: "8px",
    boxShadow: "var(--shadow)",
    padding: "4px",
    "& > ul": { font: "inherit", minWidth: "min(360px, 80vw)", maxHeight: "260px", scrollbarWidth: "thin" },
    "& > ul > li": {
      display: "flex",
      gap: "24px",
      padding: "3px 8px",
      lineHeight: "20px",
      borderRadius: "4px",
    },
    "& > ul > li[aria-selected], & > ul > li:hover": { background: "var(--accent-wash)", color: "inherit" },
  },
  ".cm-completionDetail": { marginLeft: "auto", font: "12px/20px var(--sans)", color: "var(--muted)" },
});

import {
  acceptCompletion,
  closeCompletion,
  moveCompletionSelection,
  selectedCompletion,
} from "@codemirror/autocomplete";
import { history, historyKeymap, insertNewline, standardKeymap } from "@codemirror/commands";
import { Compartment } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { useShortcut } from "../widgets/useShortcut";
import { showProblem, support, typeOverSelection, underline } from "./extensions";
import type { Language, Problem } from "./language";
import { theme } from "./theme";
import "./editor.css";

interface Props {
  language: Language;
  /** The editor takes this text whenever it changes. */
  query: string;
  problem: Problem | undefined;
  onChange: (text: string) => void;
  onRun: (text: string) => void;
}

const languageSlot = new Compartment();

const acceptFirst = (view: EditorView) =>
  (selectedCompletion(view.state) !== null || moveCompletionSelection(true)(view)) && acceptCompletion(view);

function leave(view: EditorView): boolean {
  view.contentDOM.blur();
  return true;
}

export function QueryEditor(props: Props) {
  const { language, query, problem } = props;
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView | undefined>(undefined);
  const latest = useRef(props);
  latest.current = props;

  useLayoutEffect(() => {
    const run = (target: EditorView) => {
      closeCompletion(target);
      latest.current.onRun(target.state.doc.toString());
      return true;
    };
    // In a shadow root CodeMirror uses constructed style sheets, which the page's policy allows.
    const root = host.current?.attachShadow({ mode: "open" });
    const editor = new EditorView({
      root,
      parent: root,
      extensions: [
        keymap.of([
          { key: "Enter", run, shift: insertNewline },
          { key: "Ctrl-Enter", run },
          { key: "Meta-Enter", run },
          { key: "Tab", run: acceptFirst },
          { key: "Escape", run: leave },
          ...standardKeymap,
          ...historyKeymap,
        ]),
        history(),
        languageSlot.of([]),
        underline,
        typeOverSelection,
        theme,
        EditorView.lineWrapping,
        EditorView.updateListener.of((update) => {
          if (update.docChanged) latest.current.onChange(update.state.doc.toString());
        }),
      ],
    });
    view.current = editor;
    return () => editor.destroy();
  }, []);

  useShortcut("/", () => view.current?.focus());

  useLayoutEffect(
    () => view.current?.dispatch({ effects: languageSlot.reconfigure(support(language)) }),
    [language],
  );

  useLayoutEffect(() => {
    const editor = view.current;
    if (!editor || editor.state.doc.toString() === query) return;
    const insert = editor.state.toText(query);
    editor.dispatch({
      changes: { from: 0, to: editor.state.doc.length, insert },
      selection: { anchor: insert.length },
    });
  }, [query]);

  useEffect(() => view.current?.dispatch({ effects: showProblem.of(problem) }), [problem]);

  return <div class="editor" ref={host} />;
}

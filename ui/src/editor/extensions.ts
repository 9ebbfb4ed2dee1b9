import {
  autocompletion,
  startCompletion,
  type Completion,
  type CompletionContext,
} from "@codemirror/autocomplete";
import { StateEffect, StateField, type Extension } from "@codemirror/state";
import { Decoration, EditorView, placeholder } from "@codemirror/view";
import type { Language, Problem, Suggestion } from "./language";

export const showProblem = StateEffect.define<Problem | undefined>();

/** Underlines a problem until the text changes. One at the very end gets the last character. */
export const underline = StateField.define({
  create: () => Decoration.none,
  update(marks, { docChanged, effects, newDoc }) {
    const effect = effects.find((each) => each.is(showProblem));
    if (!effect) return docChanged ? Decoration.none : marks;
    const problem = effect.value;
    const end = newDoc.toString().trimEnd().length;
    if (problem?.offset === undefined || end === 0) return Decoration.none;
    const from = Math.min(problem.offset, end - 1);
    const to = Math.min(Math.max(problem.offset + (problem.length ?? 0), from + 1), end);
    return Decoration.set(Decoration.mark({ class: "problem" }).range(from, to));
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** Typing over coloured text makes Chromium write a style attribute, which the page's policy refuses. */
export const typeOverSelection = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    if (inputType !== "insertText" || !data || view.state.selection.main.empty) return false;
    view.dispatch(view.state.replaceSelection(data), { userEvent: "input.type", scrollIntoView: true });
    return true;
  },
});

function completionOf({ label, kind, help, insert }: Suggestion): Completion {
  return {
    label,
    detail: help ?? kind,
    apply(view, _, from, to) {
      view.dispatch({ changes: { from, to, insert }, selection: { anchor: from + insert.length } });
      if (/[:=(]$/.test(insert)) startCompletion(view);
    },
  };
}

async function complete(language: Language, context: CompletionContext) {
  const stop = new AbortController();
  context.addEventListener("abort", () => stop.abort(), { onDocChange: true });
  const found = await language.complete(
    context.state.doc.toString(),
    context.pos,
    context.explicit,
    stop.signal,
  );
  if (!found) return null;
  const typed = found.typed.toLowerCase();
  const place = ({ label }: Suggestion) => label.toLowerCase().indexOf(typed);
  const fitting = [
    ...found.suggestions.filter((each) => place(each) === 0),
    ...found.suggestions.filter((each) => place(each) > 0 && typed.length > 1),
  ];
  return { from: found.from, options: fitting.map(completionOf), filter: false };
}

export function support(language: Language): Extension {
  return [
    EditorView.decorations.compute(["doc"], ({ doc }) =>
      Decoration.set(
        language
          .highlight(doc.toString())
          .map(({ from, to, style }) => Decoration.mark({ class: style }).range(from, to)),
      ),
    ),
    // Nothing is chosen at first, so that Enter after a plain word searches for it.
    autocompletion({
      override: [(context) => complete(language, context)],
      icons: false,
      selectOnOpen: false,
      interactionDelay: 0,
    }),
    placeholder(language.hint),
    EditorView.contentAttributes.of({ "aria-label": `${language.name} query` }),
  ];
}

// The code editor.
import { indentWithTab } from "@codemirror/commands";
import { python } from "@codemirror/lang-python";
import { indentUnit, syntaxHighlighting } from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import { keymap } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { basicSetup, EditorView } from "codemirror";

export class Editor {
  #view;
  #extensions;

  /**
   * @param {HTMLElement} parent
   * @param {(code: string) => void} onChange
   * @param {() => void} onRun
   */
  constructor(parent, onChange, onRun) {
    const run = () => {
      onRun();
      return true;
    };
    this.#extensions = [
      keymap.of([{ key: "Mod-Enter", run }, indentWithTab]),
      basicSetup,
      python(),
      indentUnit.of("    "),
      syntaxHighlighting(classHighlighter),
      lintGutter(),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "The code of your rule", tabindex: "0" }),
      EditorView.updateListener.of((update) => update.docChanged && onChange(update.state.doc.toString())),
    ];
    this.#view = new EditorView({ parent });
  }

  /** @param {string} doc */
  open(doc) {
    this.#view.setState(EditorState.create({ doc, extensions: this.#extensions }));
  }

  /** @type {(line?: number, message?: string) => void} Without a line, it clears the mark. */
  mark(line, message = "") {
    const found = line ? [{ ...this.#span(line), severity: /** @type {const} */ ("error"), message }] : [];
    this.#view.dispatch(setDiagnostics(this.#view.state, found));
  }

  /** @param {number} line */
  goTo(line) {
    this.#view.dispatch({ selection: { anchor: this.#span(line).from }, scrollIntoView: true });
    this.#view.focus();
  }

  /** @param {number} number */
  #span(number) {
    const { doc } = this.#view.state;
    const { from, to, text } = doc.line(Math.min(number, doc.lines));
    return { from: from + text.length - text.trimStart().length, to };
  }
}

import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import type { Text } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type { KforError } from "kfor";
import type { Loss } from "./losses.js";
import type { Pane } from "./pane.js";
import { reasonOf } from "./settings.js";

const MOST_LISTED = 4;

/** A button that mends what the status tells of. */
export interface Remedy {
  readonly label: string;
  run(): void;
}

export function button(label: string, run: () => void): HTMLButtonElement {
  const element = Object.assign(document.createElement("button"), { type: "button", textContent: label });
  element.addEventListener("click", run);
  return element;
}

/** A column counts code points, and the editor UTF-16 units. */
export function offsetOf({ location = { line: 1, column: 1 } }: KforError, doc: Text): number {
  const line = doc.line(Math.min(location.line, doc.lines));
  return line.from + [...line.text.slice(0, 2 * location.column)].slice(0, location.column - 1).join("").length;
}

/** What the page says of the input: below its editor, and by marks in it. */
export class Status {
  readonly #pane: Pane;
  #marks: readonly Diagnostic[] = [];

  constructor(pane: Pane) {
    this.#pane = pane;
  }

  showValid(message: string): void {
    this.#show("valid", [message], [], []);
  }

  showFailure(message: string): void {
    this.#show("failed", [message], [], []);
  }

  showError(error: KforError, remedies: readonly Remedy[]): void {
    const { location } = error;
    const reason = reasonOf(error);
    if (!location) this.#show("failed", [reason], [], remedies);
    else {
      const mark = this.#mark(offsetOf(error, this.#pane.view.state.doc), "error", reason);
      const goTo = { label: "Go to error", run: () => this.goToMark() };
      this.#show(
        "failed",
        [`Line ${location.line}, column ${location.column}: ${reason}`],
        [mark],
        [goTo, ...remedies],
      );
    }
  }

  /** For input that converts, but not plainly. */
  showWarning(notes: readonly string[], losses: readonly Loss[], remedies: readonly Remedy[]): void {
    const { doc } = this.#pane.view.state;
    const sorted = losses.toSorted((a, b) => a.offset - b.offset);
    const listed = sorted.slice(0, MOST_LISTED).map(({ offset, text }) => {
      const line = doc.lineAt(offset);
      return `Line ${line.number}, column ${[...doc.sliceString(line.from, offset)].length + 1}: ${text}`;
    });
    if (sorted.length > MOST_LISTED) listed.push("More losses are marked in the text.");
    const marks = sorted.map(({ offset, text }) => this.#mark(offset, "warning", text));
    const goTo = marks.length > 0 ? [{ label: "Go to loss", run: () => this.goToMark() }] : [];
    this.#show("warned", [...notes, ...listed], marks, [...goTo, ...remedies]);
  }

  /** Selects the mark after the selection, or else the first, and scrolls to it. Says whether there is one. */
  goToMark(): boolean {
    const { view } = this.#pane;
    const { doc, selection } = view.state;
    const mark = this.#marks.find(({ from }) => from > selection.main.from) ?? this.#marks[0];
    if (!mark) return false;
    const [anchor, head] = [Math.min(mark.from, doc.length), Math.min(mark.to, doc.length)];
    view.dispatch({ selection: { anchor, head }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
    view.focus();
    return true;
  }

  /** Covers the word or the character at `from`. */
  #mark(from: number, severity: Diagnostic["severity"], message: string): Diagnostic {
    const [word = ""] = /^(?:[\p{L}\p{N}_$]+|.)/u.exec(this.#pane.view.state.sliceDoc(from, from + 200)) ?? [];
    return { from, to: from + word.length, severity, message };
  }

  #show(state: string, lines: readonly string[], marks: readonly Diagnostic[], remedies: readonly Remedy[]): void {
    const pane = this.#pane;
    this.#marks = marks;
    pane.element.dataset.state = state;
    pane.find("#status").textContent = lines.join("\n");
    pane.find("#remedies").replaceChildren(...remedies.map(({ label, run }) => button(label, run)));
    pane.view.dispatch(setDiagnostics(pane.view.state, marks));
  }
}

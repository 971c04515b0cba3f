import { EditorState } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { type Language, Pane } from "./pane.js";

/** A pane that shows what the input comes to. */
export class Output extends Pane {
  constructor(template: HTMLTemplateElement, language: Language) {
    const element = template.content.firstElementChild?.cloneNode(true) as HTMLElement;
    template.before(element);
    // With no input mode, a tap does not bring up a phone's keyboard.
    super(element, "output", [EditorState.readOnly.of(true), EditorView.contentAttributes.of({ inputmode: "none" })]);
    this.language = language;
  }

  /** `note` goes below the text. `inputSize` is what to compare its size with. */
  show(text: string, note: string, inputSize?: number): void {
    this.text = text;
    this.#mark(false, note);
    this.showSize(inputSize);
  }

  /** The last good text stays, dimmed: it would flicker if it went at each unfinished edit. */
  wait(): void {
    this.#mark(true, "");
    this.find(".size").textContent = "waits for valid input";
  }

  #mark(isStale: boolean, note: string): void {
    this.element.classList.toggle("stale", isStale);
    this.find(".note").textContent = note;
    const isEmpty = this.view.state.doc.length === 0;
    for (const button of this.element.querySelectorAll<HTMLButtonElement>("header button"))
      button.disabled = isStale || isEmpty;
  }
}

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { jsonLanguage } from "@codemirror/lang-json";
import { xmlLanguage } from "@codemirror/lang-xml";
import { bracketMatching, HighlightStyle, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { Compartment, type Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import type { FormatName } from "./formats.js";
import { hangingIndent } from "./hanging-indent.js";
import { kforLanguage } from "./kfor-language.js";

const LANGUAGES = { KFOR: kforLanguage, JSON: jsonLanguage, XML: xmlLanguage };

// The colours are page.css's, so one switch there changes the theme.
const COLOURS = HighlightStyle.define([
  { tag: [tags.typeName, tags.tagName], color: "var(--class)", fontWeight: "600" },
  { tag: [tags.propertyName, tags.attributeName], color: "var(--name)" },
  { tag: [tags.string, tags.attributeValue], color: "var(--string)" },
  { tag: [tags.number, tags.atom, tags.bool, tags.null, tags.character], color: "var(--number)" },
  { tag: [tags.punctuation, tags.processingInstruction], color: "var(--muted)" },
  { tag: tags.comment, color: "var(--muted)", fontStyle: "italic" },
]);

const THEME = EditorView.theme({
  "&": { height: "100%" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.55" },
  ".cm-content": { padding: "0.6rem 0", caretColor: "var(--text)", outline: "none" },
  ".cm-gutters": { paddingLeft: "0.4rem", border: "none", background: "none", color: "var(--muted)" },
  ".cm-placeholder": { color: "var(--muted)" },
  ".cm-tooltip": { maxWidth: "min(32rem, 90vw)", border: "1px solid var(--line)", background: "var(--pane)" },
  ".cm-lintRange-error": { backgroundColor: "var(--bad-tint)" },
  ".cm-gutter-lint .cm-gutterElement": { padding: "0.25em 0.2em" },
});

/** An editor under a header that has its format, its size and a copy button. */
export class Pane {
  readonly element: HTMLElement;
  readonly view: EditorView;
  readonly #role: string;
  readonly #language = new Compartment();
  #format: FormatName = "KFOR";

  constructor(element: HTMLElement, role: "input" | "output", extensions: Extension) {
    this.element = element;
    this.#role = role;
    this.view = new EditorView({
      parent: this.find(".editor"),
      // Tab is left unbound, so that it moves on to the next control.
      extensions: [
        extensions,
        role === "input" ? history() : [],
        keymap.of([...defaultKeymap, ...historyKeymap]),
        lineNumbers(),
        highlightSpecialChars(),
        bracketMatching(),
        indentUnit.of("  "),
        syntaxHighlighting(COLOURS),
        EditorView.lineWrapping,
        hangingIndent,
        THEME,
        this.#language.of([]),
      ],
    });
    this.find(".copy").addEventListener("click", () => this.#copy());
    this.#showFormat();
  }

  get format(): FormatName {
    return this.#format;
  }

  set format(format: FormatName) {
    if (format === this.#format) return;
    this.#format = format;
    this.#showFormat();
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  set text(text: string) {
    if (text !== this.text) this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert: text } });
  }

  find<T extends HTMLElement>(selector: string): T {
    return this.element.querySelector(selector) as T;
  }

  /** Shows the size in UTF-8, and how it compares with `inputSize`. Returns that size. */
  showSize(inputSize?: number): number {
    const size = new TextEncoder().encode(this.text).length;
    const share = inputSize ? ` · ${Math.round((100 * size) / inputSize)}% of input` : "";
    this.find(".size").textContent = `${size.toLocaleString("en")} ${size === 1 ? "byte" : "bytes"}${share}`;
    return size;
  }

  #showFormat(): void {
    const label = `${this.#format} ${this.#role}`;
    this.find("h2").textContent = this.#format;
    this.element.setAttribute("aria-label", label);
    const attributes = EditorView.contentAttributes.of({ "aria-label": label });
    this.view.dispatch({ effects: this.#language.reconfigure([LANGUAGES[this.#format], attributes]) });
  }

  async #copy(): Promise<void> {
    const button = this.find(".copy");
    try {
      await navigator.clipboard.writeText(this.text);
      button.textContent = "Copied";
    } catch {
      // The browser keeps its clipboard to itself, so the user must do the copying.
      this.view.dispatch({ selection: { anchor: 0, head: this.view.state.doc.length } });
      this.view.focus();
      button.textContent = "Selected";
    }
    setTimeout(() => {
      button.textContent = "Copy";
    }, 1500);
  }
}

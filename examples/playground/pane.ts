import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { typescriptLanguage } from "@codemirror/lang-javascript";
import { jsonLanguage } from "@codemirror/lang-json";
import { xmlLanguage } from "@codemirror/lang-xml";
import { yamlLanguage } from "@codemirror/lang-yaml";
import { bracketMatching, HighlightStyle, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { openSearchPanel, search, searchKeymap } from "@codemirror/search";
import { Compartment, type Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import type { FormatName } from "./formats.js";
import { hangingIndent } from "./hanging-indent.js";
import { kforLanguage } from "./kfor-language.js";

const LANGUAGES = {
  KFOR: kforLanguage,
  JSON: jsonLanguage,
  XML: xmlLanguage,
  YAML: yamlLanguage,
  CSV: [],
  TSV: [],
  Classes: typescriptLanguage,
};

/** What a pane can hold. */
export type Language = FormatName | "Classes";

// The colours are page.css's, so one switch there changes the theme.
const COLOURS = HighlightStyle.define([
  { tag: [tags.typeName, tags.tagName, tags.className], color: "var(--class)", fontWeight: "600" },
  { tag: [tags.propertyName, tags.attributeName], color: "var(--name)" },
  { tag: [tags.string, tags.attributeValue], color: "var(--string)" },
  { tag: [tags.number, tags.atom, tags.bool, tags.null, tags.character, tags.keyword], color: "var(--number)" },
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
  ".cm-panels": { zIndex: "1", borderColor: "var(--line)", background: "var(--page)", color: "inherit" },
  ".cm-textfield": {
    border: "1px solid var(--line)",
    borderRadius: "0.3rem",
    background: "var(--pane)",
    font: "inherit",
  },
  ".cm-button": { border: "1px solid var(--line)", borderRadius: "0.3rem", background: "var(--pane)", font: "inherit" },
  ".cm-panel.cm-search": { paddingRight: "2rem", fontSize: "0.75rem" },
  ".cm-panel.cm-search label": { fontSize: "inherit" },
  // It would select every match, and the editors have one selection.
  ".cm-panel.cm-search [name=select]": { display: "none" },
  ".cm-panel.cm-search [name=close]": { padding: "0 0.4rem", color: "inherit" },
  ".cm-panel.cm-search button": { minHeight: "1.6rem", padding: "0 0.5rem" },
  ".cm-searchMatch": { backgroundColor: "var(--warn-tint)", outline: "1px solid var(--warn)" },
  ".cm-searchMatch-selected": { backgroundColor: "var(--tint)", outline: "2px solid var(--accent)" },
});

/** An editor under a header that has its format, its size, and buttons to search and to copy. */
export class Pane {
  readonly element: HTMLElement;
  readonly view: EditorView;
  readonly #role: string;
  readonly #highlighting = new Compartment();
  #language: Language = "KFOR";

  constructor(element: HTMLElement, role: "input" | "output", extensions: Extension) {
    this.element = element;
    this.#role = role;
    this.view = new EditorView({
      parent: this.find(".editor"),
      // Tab is left unbound, so that it moves on to the next control.
      extensions: [
        extensions,
        role === "input" ? history() : [],
        keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap]),
        search({ top: true }),
        lineNumbers(),
        highlightSpecialChars(),
        bracketMatching(),
        indentUnit.of("  "),
        syntaxHighlighting(COLOURS),
        EditorView.lineWrapping,
        hangingIndent,
        THEME,
        this.#highlighting.of([]),
      ],
    });
    this.find(".copy").addEventListener("click", () => this.#copy());
    this.find(".find").addEventListener("click", () => openSearchPanel(this.view));
    this.#showLanguage();
  }

  get language(): Language {
    return this.#language;
  }

  set language(language: Language) {
    if (language === this.#language) return;
    this.#language = language;
    this.#showLanguage();
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Replaces only the part that differs, so that the view stays where it is. */
  set text(text: string) {
    const old = this.text;
    const most = Math.min(old.length, text.length);
    let [head, tail] = [0, 0];
    while (head < most && old[head] === text[head]) head++;
    while (head + tail < most && old.at(-1 - tail) === text.at(-1 - tail) && text.at(-2 - tail) !== "\r") tail++;
    if (text === old) return;
    const { scrollTop } = this.view.scrollDOM;
    this.view.dispatch({
      changes: { from: head, to: old.length - tail, insert: text.slice(head, text.length - tail) },
    });
    this.view.scrollDOM.scrollTop = scrollTop;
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

  #showLanguage(): void {
    const label = `${this.#language} ${this.#role}`;
    this.find("h2").textContent = this.#language;
    this.element.setAttribute("aria-label", label);
    const attributes = EditorView.contentAttributes.of({ "aria-label": label });
    this.view.dispatch({ effects: this.#highlighting.reconfigure([LANGUAGES[this.#language], attributes]) });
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

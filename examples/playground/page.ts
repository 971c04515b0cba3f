import { type Diagnostic, lintGutter, nextDiagnostic, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Text } from "@codemirror/state";
import { EditorView, keymap, placeholder } from "@codemirror/view";
import type { KforError } from "kfor";
import { formatOfFile, textOfFile } from "./file-text.js";
import { detect, type FormatName, otherFormats, translate } from "./formats.js";
import { Pane } from "./pane.js";
import { SAMPLES } from "./samples.js";

const byId = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;
const chosenFormat = byId<HTMLSelectElement>("format");
const compact = byId<HTMLInputElement>("compact");
const filePicker = byId<HTMLInputElement>("file");
let timer: ReturnType<typeof setTimeout> | undefined;

const input = new Pane(byId("input"), "input", [
  lintGutter(),
  placeholder("Paste, type or drop KFOR, JSON or XML"),
  keymap.of([{ key: "F8", run: nextDiagnostic }]),
  EditorView.updateListener.of(({ docChanged, state }) => {
    if (!docChanged) return;
    clearTimeout(timer);
    // A large document waits for a pause in the typing.
    timer = setTimeout(refresh, Math.min(500, state.doc.length / 1000));
  }),
]);

const outputs = [0, 1].map(() => {
  const element = byId<HTMLTemplateElement>("output").content.firstElementChild?.cloneNode(true) as HTMLElement;
  input.element.parentElement?.append(element);
  // With no input mode, a tap does not bring up a phone's keyboard.
  const pane = new Pane(element, "output", [
    EditorState.readOnly.of(true),
    EditorView.contentAttributes.of({ inputmode: "none" }),
  ]);
  pane.find(".edit").addEventListener("click", () => {
    load(pane.text, pane.format);
    input.view.focus();
  });
  return pane;
});

function load(text: string, likelyFormat = input.format): void {
  chosenFormat.value = "";
  input.format = likelyFormat;
  input.text = text;
  input.view.dispatch({ selection: { anchor: 0 }, scrollIntoView: true });
  refresh();
}

async function loadFile(file: File): Promise<void> {
  try {
    load(await textOfFile(file), formatOfFile(file));
  } catch (error) {
    showStatus(`Cannot open ${file.name}. ${(error as Error).message}`, true);
  }
}

function refresh(): void {
  clearTimeout(timer);
  const { text } = input;
  const isBlank = text.trim() === "";
  input.format = (chosenFormat.value as FormatName) || (isBlank ? input.format : detect(text, input.format));
  const inputSize = input.showSize();
  let error: KforError | undefined;
  for (const [index, format] of otherFormats(input.format).entries()) {
    const result = isBlank ? "" : translate(text, input.format, format, compact.checked);
    if (typeof result !== "string") error ??= result;
    showOutput(outputs[index] as Pane, format, typeof result === "string" ? result : undefined, inputSize);
  }
  const place = error?.location ? `Line ${error.location.line}, column ${error.location.column}: ` : "";
  showStatus(error ? place + error.reason : isBlank ? "" : `✓ Valid ${input.format}`, error !== undefined);
  const diagnostics = error?.location ? [diagnosticOf(error, input.view.state.doc)] : [];
  input.view.dispatch(setDiagnostics(input.view.state, diagnostics));
  byId("go-to-error").hidden = diagnostics.length === 0;
}

/** With no `text`, the last good output stays, dimmed: it would flicker if it went at each unfinished edit. */
function showOutput(pane: Pane, format: FormatName, text: string | undefined, inputSize: number): void {
  if (text !== undefined || format !== pane.format) pane.text = text ?? "";
  pane.format = format;
  pane.element.classList.toggle("stale", text === undefined);
  for (const button of pane.element.querySelectorAll("button")) button.disabled = !text;
  if (text === undefined) pane.find(".size").textContent = "waits for valid input";
  else pane.showSize(inputSize);
}

function showStatus(message: string, hasFailed: boolean): void {
  byId("status").textContent = message;
  input.element.classList.toggle("failed", hasFailed);
}

/** Marks the word at the error's place. A column counts code points, and the editor UTF-16 units. */
function diagnosticOf({ location = { line: 1, column: 1 }, reason }: KforError, doc: Text): Diagnostic {
  const line = doc.line(Math.min(location.line, doc.lines));
  const before = [...line.text].slice(0, location.column - 1).join("");
  const [word = ""] = /^(?:[\p{L}\p{N}_$]+|.)/u.exec(line.text.slice(before.length)) ?? [];
  const from = line.from + before.length;
  return { from, to: from + word.length, severity: "error", message: reason };
}

function setDark(isDark: boolean): void {
  document.documentElement.dataset.theme = isDark ? "dark" : "light";
  byId("theme").setAttribute("aria-pressed", String(isDark));
}

const systemDark = matchMedia("(prefers-color-scheme: dark)");
setDark(systemDark.matches);
systemDark.addEventListener("change", () => setDark(systemDark.matches));
byId("theme").addEventListener("click", () => setDark(document.documentElement.dataset.theme !== "dark"));

for (const [title, text] of Object.entries(SAMPLES)) {
  const button = Object.assign(document.createElement("button"), { type: "button", textContent: title });
  button.addEventListener("click", () => load(text));
  byId("samples").append(button);
}

chosenFormat.addEventListener("change", refresh);
compact.addEventListener("change", refresh);
byId("go-to-error").addEventListener("click", () => {
  nextDiagnostic(input.view);
  input.view.focus();
});
byId("open").addEventListener("click", () => filePicker.click());
filePicker.addEventListener("change", () => {
  if (filePicker.files?.[0]) loadFile(filePicker.files[0]);
  filePicker.value = "";
});

// Caught on the way down: an editor would insert the file at its cursor.
for (const type of ["dragover", "dragleave", "drop"] as const) {
  const onDrag = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.toggle("dropping", type === "dragover");
    if (type === "drop" && event.dataTransfer.files[0]) loadFile(event.dataTransfer.files[0]);
  };
  addEventListener(type, onDrag, { capture: true });
}

load(Object.values(SAMPLES)[0] ?? "");

import { lintGutter } from "@codemirror/lint";
import { EditorView, keymap, placeholder, type ViewUpdate } from "@codemirror/view";
import { KforError } from "kfor";
import { syntaxOfPath } from "../../src/detect/file-names.js";
import { classesOf, noteOf } from "./classes.js";
import { Controls } from "./controls.js";
import { textOfFile } from "./file-text.js";
import { detect, FORMATS, type FormatName, OUTPUTS, translate } from "./formats.js";
import { droppedFrom, type Loss } from "./losses.js";
import { Output } from "./output.js";
import { Pane } from "./pane.js";
import { SAMPLES } from "./samples.js";
import { type Origin, restore, save } from "./saved.js";
import { appliesTo, reasonOf, type Settings, SWITCHES, type SwitchName, switchFor } from "./settings.js";
import { button, offsetOf, type Remedy, Status } from "./status.js";

const AMBIGUOUS =
  "⚠ This text fits two formats, KFOR and JSON, where [] and {} mean opposite things. It is read as JSON.";

const byId = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;
const readAs = byId<HTMLSelectElement>("format");
const filePicker = byId<HTMLInputElement>("file");
const controls = new Controls(byId("controls"), refresh);
const saved = restore();
let origin: Origin = {};
let theme = saved?.theme;
let timer: ReturnType<typeof setTimeout> | undefined;
/** Counts the changes, so that the result for an older text is dropped. */
let turn = 0;

const input = new Pane(byId("input"), "input", [
  lintGutter(),
  placeholder("Paste, type or drop KFOR, JSON, XML, YAML or CSV"),
  keymap.of([{ key: "F8", run: (): boolean => status.goToMark() }]),
  EditorView.updateListener.of((update) => {
    if (!update.docChanged) return;
    if (replacesAll(update)) origin = {};
    turn++;
    clearTimeout(timer);
    // A large document waits for a pause in the typing.
    timer = setTimeout(refresh, Math.min(500, update.state.doc.length / 1000));
  }),
]);
const status: Status = new Status(input);

const outputs = OUTPUTS.map((format) => {
  const pane = new Output(byId("output"), format);
  pane.find(".edit").addEventListener("click", () => {
    load(pane.text, { format }, { lossless: controls.checked.lossless });
    input.view.focus();
  });
  return { format, pane };
});
const classes = new Output(byId("output"), "Classes");
classes.find(".edit").remove();

/** Whether the user has put another document in place of the one that was loaded. */
function replacesAll({ changes, startState }: ViewUpdate): boolean {
  let isAll = false;
  changes.iterChangedRanges((from, to) => {
    isAll ||= from === 0 && to === startState.doc.length;
  });
  return isAll;
}

function load(text: string, from: Origin = {}, settings: Partial<Settings> = {}, format = ""): void {
  input.text = text;
  origin = from;
  readAs.value = format;
  controls.check({ lenient: false, lines: false, foreign: false, lossless: false, ...settings });
  for (const { view } of [input, classes, ...outputs.map(({ pane }) => pane)]) {
    view.dispatch({ selection: { anchor: 0 } });
    view.scrollDOM.scrollTop = 0;
  }
  refresh();
}

async function loadFile(file: File): Promise<void> {
  const { format, lines = false, lenient = false } = syntaxOfPath(file.name) ?? {};
  try {
    load(await textOfFile(file), { format: format?.name as FormatName, fileName: file.name }, { lines, lenient });
  } catch (error) {
    status.showFailure(`Cannot open ${file.name}. ${(error as Error).message}`);
  }
}

async function refresh(): Promise<void> {
  clearTimeout(timer);
  const mine = ++turn;
  const { text } = input;
  const isBlank = text.trim() === "";
  const last = input.language as FormatName;
  const found = (readAs.value as FormatName | "") || origin.format || (isBlank ? last : await detect(text));
  if (mine !== turn) return;
  const format = found instanceof KforError ? last : (found ?? "JSON");
  const settings = controls.applyTo(format);
  input.language = format;
  const size = input.showSize();
  for (const output of outputs) output.pane.element.hidden = output.format === format;
  if (isBlank) {
    for (const pane of [classes, ...outputs.map((output) => output.pane)]) pane.show("", "");
    status.showValid("");
  } else if (found instanceof KforError) showFault(found, format);
  else if (showConversions(text, format, settings, size, found === undefined)) {
    const made = await classesOf(text, format, origin.fileName ?? `input.${format.toLowerCase()}`, settings);
    if (mine !== turn) return;
    if (made instanceof KforError) classes.show("", noteOf(made));
    else classes.show(made.code, made.warnings.map(noteOf).join("\n"));
  }
}

/** Says whether the input is valid. */
function showConversions(
  text: string,
  from: FormatName,
  settings: Settings,
  size: number,
  isAmbiguous: boolean,
): boolean {
  const results = outputs
    .filter(({ format }) => format !== from)
    .map(({ format, pane }) => {
      const warnings: KforError[] = [];
      return { pane, warnings, result: translate(text, from, format, settings, warnings) };
    });
  // Where only some formats cannot hold the input, their panes say so.
  const [first] = results;
  if (first?.result instanceof KforError && results.every(({ result }) => result instanceof KforError)) {
    showFault(first.result, from);
    return false;
  }
  for (const { pane, result } of results) {
    if (typeof result === "string") pane.show(result, "", size);
    else pane.show("", reasonOf(result));
  }
  const { doc } = input.view.state;
  const warnings = results.find(({ result }) => typeof result === "string")?.warnings ?? [];
  const losses: Loss[] = [
    ...warnings
      .filter(({ code }) => code !== "limit")
      .map((each) => ({ offset: offsetOf(each, doc), text: reasonOf(each) })),
    ...(from === "XML" && settings.lossless ? [] : droppedFrom(text, from)),
  ];
  const notes = [
    ...(isAmbiguous ? [AMBIGUOUS] : []),
    ...(losses.length > 0 ? ["⚠ The outputs lack some of this input."] : []),
  ];
  const remedies = [
    ...(isAmbiguous ? [{ label: "Read as KFOR", run: () => choose("KFOR") }] : []),
    ...(losses.length > 0 && from === "XML" ? [turningOn("lossless")] : []),
  ];
  if (notes.length > 0) status.showWarning(notes, losses, remedies);
  else status.showValid(`✓ Valid ${from}`);
  return true;
}

function showFault(error: KforError, format: FormatName): void {
  for (const pane of [classes, ...outputs.map((output) => output.pane)]) pane.wait();
  const name = switchFor(error);
  status.showError(error, name && appliesTo(name, format) ? [turningOn(name)] : []);
}

function turningOn(name: SwitchName): Remedy {
  const run = (): void => {
    controls.check({ [name]: true });
    byId(name).focus();
    refresh();
  };
  return { label: `Turn on ${SWITCHES[name].label}`, run };
}

function choose(format: FormatName): void {
  readAs.value = format;
  readAs.focus();
  refresh();
}

const systemDark = matchMedia("(prefers-color-scheme: dark)");

function showTheme(chosen: string | undefined): void {
  theme = chosen;
  const shown = theme ?? (systemDark.matches ? "dark" : "light");
  document.documentElement.dataset.theme = shown;
  byId("theme").setAttribute("aria-pressed", String(shown === "dark"));
}

showTheme(theme);
systemDark.addEventListener("change", () => showTheme(undefined));
byId("theme").addEventListener("click", () =>
  showTheme(document.documentElement.dataset.theme === "dark" ? "light" : "dark"),
);

for (const [title, text] of Object.entries(SAMPLES)) byId("samples").append(button(title, () => load(text)));
for (const name of Object.keys(FORMATS)) readAs.append(new Option(name));

readAs.addEventListener("change", refresh);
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

const keep = (): boolean => save({ text: input.text, origin, readAs: readAs.value, settings: controls.checked, theme });
// A phone may discard a page that is out of sight, with no further event.
document.addEventListener("visibilitychange", keep);
addEventListener("beforeunload", (event) => {
  // The browser then asks before it loses the document.
  if (!keep()) event.preventDefault();
});

if (saved) load(saved.text, saved.origin, saved.settings, saved.readAs);
else load(Object.values(SAMPLES)[0] ?? "");

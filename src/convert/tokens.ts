import { openCursor, openEmitter } from "../format/open.js";
import { PUSHED } from "../text/scanner.js";
import { Kind } from "../tokens/kind.js";
import { type Cursor, readsMarkup } from "../tokens/reading/cursor.js";
import { Inference } from "../tokens/reading/inference.js";
import { RecordFinder } from "../tokens/reading/record-finder.js";
import { GroupingMonitor } from "./grouping-monitor.js";
import { GroupingPipe } from "./grouping-pipe.js";
import type { Settings } from "./index.js";
import { MemberNames } from "./member-names.js";
import { Pipe } from "./pipe.js";
import { RepeatedIds } from "./repeated-ids.js";
import { shortcutFor } from "./shortcut.js";
import type { Input, Steps } from "./steps.js";
import { Survey } from "./survey.js";

/** Looks at an object that has just been opened in markup, and may refuse it. */
type Inspector = (cursor: Cursor) => void;

/**
 * Pipes a reader into a writer. If grouping elements comes to hold much, and the input can be read again, it is
 * surveyed for its lists. The conversion then starts over, and passes over what it has already written.
 */
export function* convertTokens(input: Input, options: Settings, inspect?: Inspector): Steps {
  const monitor = new GroupingMonitor(options, input.canReread);
  let written = 0;
  yield* pipeOnce(input, options, monitor, inspect, (text) => {
    written += text.length;
    return text;
  });
  if (!monitor.needsSurvey) return;
  yield* input.reread();
  const cursor = openCursor(options.from.codec, PUSHED, { ...options, lines: readsLines(options) });
  const survey = new Survey(cursor, monitor.leastSurveyed);
  const note = (): void => survey.note();
  yield* input.pumpTokens(cursor, () => "", note);
  monitor.useSurvey(survey.findings);
  yield* input.reread();
  yield* pipeOnce(input, options, monitor, inspect, (text) => {
    const fresh = text.slice(written);
    written -= text.length - fresh.length;
    return fresh;
  });
}

const readsLines = ({ lines }: Settings): boolean => lines === true || lines === "from";

function* pipeOnce(
  input: Input,
  options: Settings,
  monitor: GroupingMonitor,
  inspect: Inspector | undefined,
  filter: (text: string) => string,
): Steps {
  const { from, to, lines, path } = options;
  const writesLines = lines === true || lines === "to";
  const cursor = openCursor(from.codec, input.text ?? PUSHED, { ...options, lines: readsLines(options) });
  const out = openEmitter(to.codec, { ...options, lines: writesLines });
  const inference = new Inference(options);
  const writesIds = to.codec.nodes !== undefined && options.style !== "elements" && options.classNames !== "never";
  const refusesRepeats = to.codec.nodes === undefined && options.dialect === undefined;
  const repeats = refusesRepeats ? new RepeatedIds() : undefined;
  const pipe = readsMarkup(cursor)
    ? new GroupingPipe(cursor, out, inference, monitor, repeats?.inspect ?? inspect)
    : new Pipe(cursor, out, inference, writesIds ? new MemberNames() : undefined, shortcutFor(cursor, out, options));
  // The output may replace the input, so a mistyped path must not pass for an empty list.
  const finder = lines || path !== undefined ? new RecordFinder(cursor, { path }, true) : undefined;
  const wrapsRecords = finder !== undefined && !writesLines;
  if (wrapsRecords) out.openCollection(undefined);
  let isInValue = false;
  const run = (): boolean => {
    while (isInValue || (finder?.next() ?? cursor.next() !== Kind.EndStream)) {
      if (!isInValue) pipe.begin();
      isInValue = true;
      if (!pipe.finish()) return monitor.needsSurvey;
      isInValue = false;
    }
    repeats?.finish(cursor);
    if (wrapsRecords) out.closeCollection();
    return true;
  };
  yield* input.pump(cursor, run, () => filter(out.take()));
}

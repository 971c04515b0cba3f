import { type KforError, quote } from "../text/error.js";
import { Kind } from "../tokens/kind.js";
import type { Frame } from "../tokens/nesting.js";
import type { Cursor } from "../tokens/reading/cursor.js";
import type { Finding } from "./survey.js";

const DEFAULT_MEMORY_LIMIT = 1e9;
/** The bytes held at which the input is surveyed, and at which a warning is given. */
const SURVEY_BYTES = 8e6;
const WARNING_BYTES = 64e6;
const MOST_ORDER_WARNINGS = 100;

interface MonitorOptions {
  readonly onWarning?: ((warning: KforError) => void) | undefined;
  readonly memoryLimit?: number | undefined;
}

/** Watches what it costs to group elements, in order and in memory, over all the passes of one conversion. */
export class GroupingMonitor {
  /** So much is held that the pipe is to stop, for a survey of the input. */
  needsSurvey = false;
  /** The size of the smallest object that a survey reports. */
  readonly leastSurveyed: number;
  findings: ReadonlyMap<number, Finding> | undefined = undefined;
  readonly #onWarning: MonitorOptions["onWarning"];
  readonly #limit: number;
  readonly #surveyBytes: number;
  #canSurvey: boolean;
  #hasWarnedOfMemory = false;
  /** The paths at which lost order has been reported. */
  readonly #reordered = new Set<string>();

  constructor({ onWarning, memoryLimit = DEFAULT_MEMORY_LIMIT }: MonitorOptions, canSurvey: boolean) {
    this.#onWarning = onWarning;
    this.#limit = memoryLimit;
    this.#surveyBytes = Math.min(SURVEY_BYTES, memoryLimit / 4);
    this.leastSurveyed = this.#surveyBytes / 8;
    this.#canSurvey = canSurvey;
  }

  useSurvey(findings: ReadonlyMap<number, Finding>): void {
    this.findings = findings;
    this.needsSurvey = false;
    this.#canSurvey = false;
  }

  /** The element or the text at `cursor` will go before content that it follows. */
  noteReordering(cursor: Cursor): void {
    if (!this.#onWarning || this.#reordered.size === MOST_ORDER_WARNINGS) return;
    const isText = cursor.kind === Kind.Text;
    const parent = isText ? cursor.frame : (cursor.frame.parent as Frame);
    const key = pathTo(parent.parent);
    if (this.#reordered.has(key)) return;
    this.#reordered.add(key);
    const what = isText
      ? "this text is joined to the text before an element"
      : `this ${cursor.show(cursor.name ?? "")} joins the earlier elements of its name`;
    const reason = [`Order is lost: ${what}.`, "To keep it, use the option `lossless`."] as const;
    this.#onWarning(cursor.fail("unserializable", reason, cursor.path(parent)));
  }

  /** `bytes` are held, on the way to `expectedBytes` if a survey has found that out. */
  noteHeld(cursor: Cursor, bytes: number, expectedBytes: number): void {
    if (bytes < this.#surveyBytes) return;
    this.needsSurvey = this.#canSurvey;
    if (this.needsSurvey) return;
    const most = Math.max(bytes, expectedBytes);
    if (most > this.#limit) throw memoryFault(cursor, "and it is too large for that");
    if (this.#hasWarnedOfMemory || most < Math.min(WARNING_BYTES, this.#limit / 4)) return;
    this.#hasWarnedOfMemory = true;
    this.#onWarning?.(memoryFault(cursor, "and it is large"));
  }
}

/** The path, as the option takes it, of the latest child of `frame`. */
function pathTo(frame: Frame | undefined): string {
  const names: string[] = [];
  for (let at = frame; at?.parent; at = at.parent) if (at.name !== undefined) names.push(at.name);
  return names.reverse().join(".");
}

function memoryFault(cursor: Cursor, detail: string): KforError {
  // The records are most likely the children of whichever parent has the most.
  let fullest = cursor.frame;
  for (let at = fullest.parent; at?.parent; at = at.parent) if (at.count >= fullest.count) fullest = at;
  return cursor.fail(
    "limit",
    [
      `Grouping elements into lists holds their parent in memory, ${detail}.`,
      `Take records such as ${quote(pathTo(fullest))} with the option \`path\`, or use the option \`lossless\`.`,
    ],
    cursor.path(fullest),
  );
}

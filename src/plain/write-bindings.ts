import { type Bind, type Binding, binding } from "../binding/binding.js";
import { plansOf } from "../binding/classes/plans.js";
import { binder } from "../binding/compile.js";
import { converterNamed } from "../binding/kinds/any-wrappers.js";
import { writeWrapped } from "../binding/kinds/wrappers.js";
import type { Observed } from "../binding/observer.js";
import type { References } from "../binding/references/writer.js";
import { Writing } from "../binding/writing.js";
import { modelOfInstance } from "../model/classes/class-model.js";
import type { BindWriteOptions } from "../model/options/types.js";
import { isMap } from "../model/plain-objects.js";
import type { SchemaOption } from "../model/schemas/zod.js";
import { Any, mapOf } from "../model/types/constructors.js";
import type { Described } from "../model/types/description.js";
import { digitsWrapperOf, Form, membersOf, traitsOf } from "../model/types/traits.js";
import type { Type } from "../tokens/declared-type.js";
import { type Name, nameOf } from "../tokens/name.js";
import type { WriterOptions } from "../tokens/writing/codec-writer.js";
import { Emitter } from "../tokens/writing/emitter.js";
import { isNative, isNewAny } from "./native.js";
import { ValueWriter } from "./value-writer.js";

/** How `toPlain` and a transformer differ in what they write. */
export interface WritePolicy {
  /** Whether `value` stays as it is where `type` is declared. */
  readonly keeps?: ((type: Binding, value: unknown) => boolean) | undefined;
  /** A value that nothing declares describes itself, as in JSON text. */
  readonly describes?: boolean;
  /** Gives what to write in place of a value that nothing declares. */
  readonly undeclared?: (value: unknown, name: Name | undefined, writing: Writing) => unknown;
}

type Options = BindWriteOptions & Pick<WriterOptions, "classNames" | "limits"> & Observed;
type Write = (value: unknown, name: Name | undefined, writing: ValueWriting) => void;

/** The state of writing one value. */
class ValueWriting extends Writing {
  readonly writer: ValueWriter;
  readonly policy: WritePolicy;
  describes: boolean;
  /** A string here would be read as another member of a union, so a number that becomes one needs its wrapper. */
  isBesideStrings = false;

  constructor(writer: ValueWriter, options: Options, policy: WritePolicy, out?: Emitter) {
    super(out ?? new Emitter(writer, { classNames: options.classNames, api: options.api }), options, undefined);
    this.writer = writer;
    this.policy = policy;
    this.describes = policy.describes === true;
  }

  override forDryRun(out: Emitter, references: References): Writing {
    const { options } = super.forDryRun(out, references);
    return Object.assign(new ValueWriting(new ValueWriter({}), options, this.policy, out), { references });
  }

  /** Writes `value` as it is. */
  put(name: Name | undefined, value: unknown): void {
    this.writer.standIn = value;
    this.out.null(name);
  }

  /** Writes `value` as it is if the policy keeps it, and returns whether it did. */
  keeps(type: Binding, value: unknown, name: Name | undefined): boolean {
    if (!this.policy.keeps?.(type, value)) return false;
    this.put(name, value);
    return true;
  }

  /** The same for a Date, a bigint or bytes that no type declares. */
  keepsForDriver(value: unknown, name: Name | undefined): boolean {
    return [Date, BigInt, Uint8Array].some((type) => this.keeps(writeBindingOf(type), value, name));
  }

  /** Writes a number as a string; if it `isWrapped`, inside an object of class `wrapper`. */
  spell(name: Name | undefined, text: string, wrapper: string, isWrapped: boolean): void {
    if (isWrapped) this.out.openObject(name, nameOf(wrapper), true);
    this.out.string(isWrapped ? nameOf("value") : name, text);
    if (isWrapped) this.out.closeObject();
  }
}

/** The bindings that write values in memory. */
export const writeBindingOf: Bind = /* @__PURE__ */ binder(adapt);

/** `value` as plain values. */
export function writeValue(value: unknown, options: Options, policy: WritePolicy): unknown {
  const writing = new ValueWriting(new ValueWriter(options), options, policy);
  try {
    writeBindingOf(options.type ?? Any).write(value, undefined, writing);
    return writing.writer.latest;
  } catch (thrown) {
    throw writing.out.explain(thrown);
  }
}

/** Writes, one after another, the parts of a value that generated code does not expect. */
export function partWriter(options: Options, policy: WritePolicy): (type: Binding, part: unknown) => unknown {
  const writing = new ValueWriting(new ValueWriter(options), options, policy);
  writing.out.openCollection(undefined);
  return (type, part) => {
    type.write(part, undefined, writing);
    return writing.writer.latest;
  };
}

function adapt(made: Binding, bind: Bind): Binding {
  const write = writerOf(made, bind);
  const adapted = write ? binding(made.type, { ...made, write: write as Binding["write"] }) : made;
  return isNewAny(made, bind) ? Object.assign(adapted, { adapt }) : adapted;
}

function writerOf(made: Binding, bind: Bind): Write | undefined {
  const { type } = made;
  switch (type["~kfor"]) {
    case "number":
      return (value, name, writing) => {
        if (typeof value !== "number" || (writing.out.isApi && !Number.isFinite(value)))
          made.write(value, name, writing);
        else if (Number.isFinite(value) && !(writing.describes && Object.is(value, -0))) writing.put(name, value);
        else if (!writing.keeps(made, value, name)) {
          const isWrapped = writing.describes || writing.isBesideStrings;
          writing.spell(name, value === 0 ? "-0" : `${value}`, "js.Number", isWrapped);
        }
      };
    case "bigint":
    case "numberText":
      return (value, name, writing) => {
        if (!made.matches(value)) made.write(value, name, writing);
        else if (writing.keeps(made, value, name)) return;
        else if ("isNumeric" in type && writing.out.isApi) {
          if (!Number.isSafeInteger(Number(value)))
            throw writing.out.failNext(name, "unserializable", [
              "A number would round this integer.",
              "Use json.stringify.",
            ]);
          writing.put(name, Number(value));
        } else {
          writing.spell(name, `${value}`, digitsWrapperOf(type) as string, writing.isBesideStrings);
        }
      };
    case "date":
    case "bytes":
    case "converter":
      return (value, name, writing) => {
        if (writing.keeps(made, value, name)) return;
        const { describes } = writing;
        // Nothing declares the `cause` of a declared Error, so it could not be read back unless it says what it is.
        writing.describes ||= !writing.out.isApi && writing.isDeclared && made.wrapper === "js.Error";
        made.write(value, name, writing);
        writing.describes = describes;
      };
    case "oneOf":
      return oneOfWriter(made, type, bind);
    case "union":
      return unionWriter(made, type);
    case "any":
      return isNewAny(made, bind) ? undeclaredWriter(made, bind) : undefined;
    default:
      return undefined;
  }
}

function oneOfWriter(made: Binding, type: Described<"oneOf">, bind: Bind): Write {
  const members = membersOf(type.members).map((member) => ({ ...member, binding: bind(member.description) }));
  const takesStrings = members.some(({ forms }) => forms & Form.String);
  return (value, name, writing) => {
    const member = members.find(({ binding }) => binding.matches(value));
    if (member && writing.keeps(member.binding, value, name)) return;
    const { isBesideStrings } = writing;
    const isBareScalar = member !== undefined && member.forms < Form.Record && !member.isWrapped;
    writing.isBesideStrings = isBareScalar && !writing.out.isApi && (takesStrings || isBesideStrings);
    made.write(value, name, writing);
    writing.isBesideStrings = isBesideStrings;
  };
}

/** A schema's union writes its values as undeclared ones. Where that could be another option, they must say what they are. */
function unionWriter(made: Binding, { options }: Described<"union">): Write {
  return (value, name, writing) => {
    if (writing.keepsForDriver(value, name)) return;
    const { describes } = writing;
    writing.describes ||=
      !writing.out.isApi &&
      (typeof value === "number" ? !Number.isFinite(value) : isNative(value)) &&
      options.filter(holdsValues).length > 1;
    made.write(value, name, writing);
    writing.describes = describes;
  };
}

function holdsValues({ schema, type }: SchemaOption): boolean {
  return traitsOf(type).forms !== Form.Null && !/^(?:null|undefined)$/.test(schema._zod.def.type);
}

function undeclaredWriter(made: Binding, bind: Bind): Write {
  const [number, bigint] = [bind(Number), bind(BigInt)];
  const byName = mapOf(String, Any);

  /** The type to write `value` as, with no wrapper and no class name. */
  function bareTypeOf(value: unknown, { options }: Writing): Binding | undefined {
    for (const name in options.converters) {
      const type = bind(converterNamed(options, name) as Type);
      if (type.matches(value)) return type;
    }
    if (typeof value === "bigint") return bigint;
    if (typeof value !== "object" || !isNative(value)) return undefined;
    const model = modelOfInstance(value as object);
    if (model) return plansOf(model, undefined, bind).binding;
    return isMap(value) && [...value.keys()].every((key) => typeof key === "string") ? bind(byName) : undefined;
  }

  return (given, name, writing) => {
    const { undeclared } = writing.policy;
    const value = undeclared ? undeclared(given, name, writing) : given;
    if (writing.keeps(made, value, name)) return;
    const isBare = !writing.describes && value !== null;
    const type = isBare && value !== undefined ? bareTypeOf(value, writing) : undefined;
    if (type) type.write(value, name, writing);
    else if (typeof value === "number") (writing.spellKept ? made : number).write(value, name, writing);
    else if (typeof value === "bigint") writeWrapped(bigint, value, name, writing);
    else if (isBare && value === undefined) writing.out.null(name);
    // What stays as it is needs no wrapper, and could not be read in one.
    else if (!(isNative(value) && writing.keepsForDriver(value, name))) {
      made.write(value, name, writing);
      // Without class names, the emitter has taken the wrapper off already.
      if (isBare && isNative(value) && !writing.out.isApi && writing.out.writer === writing.writer)
        writing.writer.unwrap(name);
    }
  };
}

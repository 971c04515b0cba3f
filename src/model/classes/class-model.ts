import { KforError } from "../../text/error.js";
import { checkChoice, checkNames } from "../../text/option-checks.js";
import type { Class } from "../../tokens/declared-type.js";
import { Name } from "../../tokens/name.js";
import { type ClassOptions, type Rule, type Tag, UNKNOWN_FIELDS } from "../options/types.js";
import { describeBuiltIn } from "../types/built-ins.js";
import {
  type Declaration,
  declarationOf,
  type FieldDeclaration,
  findDeclaration,
  lineageOf,
  ownFieldsOf,
} from "./declaration.js";
import { isMappedType, MAPPED_TYPE } from "./mapped-types.js";

const NOT_INHERITED: readonly (keyof ClassOptions)[] = ["abstract", "aliases", "create", "tag", "fallback", "default"];

/** All that is declared of a class, with what it inherits. */
export class ClassModel {
  readonly type: Class;
  readonly declaration: Declaration;
  /** The name in files; for a class that has none, the one in the source. */
  readonly name: Name;
  /** The value of its discriminator. */
  readonly tag: Tag;
  /** As they are declared. Code outside src/model gets them from `resolveClass`. */
  readonly fields: readonly FieldDeclaration[];
  /** The options of the classes that it extends, then its own. */
  readonly lineage: readonly ClassOptions[];
  /** Its own options, over those that a subclass inherits. */
  readonly options: ClassOptions;
  readonly version: number | undefined;
  /** The rules for a whole instance, the inherited ones first. */
  readonly rules: readonly Rule[];
  readonly hasHooks: boolean;
  /** It has `serialize` or `deserialize`, which stand in for declared fields. */
  readonly streamsItself: boolean;
  /** A reader may be expecting any root of its schema; or a class that it extends, with no discriminator to tell it otherwise. */
  readonly needsName: boolean;
  /** Instances of exactly this class can be written and read. */
  readonly isConcrete: boolean;
  /** What the fitter has worked out from this model. */
  fitted: unknown = undefined;

  /** It neither checks nor changes the class, so a dump may make one of anything. */
  constructor(type: Class, classes: readonly Class[] = lineageOf(type)) {
    let xml: ClassOptions["xml"];
    const declared = classes.flatMap((each) => {
      xml = findDeclaration(each)?.options.xml ?? xml;
      return ownFieldsOf(each).map((field) => inForm(field, xml));
    });
    // A field that a subclass declares again is the subclass's, unless it is private.
    const latest = new Map(declared.map((field) => [field.accessors ? field : field.property, field]));
    this.type = type;
    // Declaring a field again does not make it public: it stays secret, and keeps its `access` unless it gives another.
    this.fields = [...latest.values()].map((field) => {
      const all = declared.flatMap(({ property, options }) => (property === field.property ? options : []));
      const secret = all.some((options) => options.secret);
      const access = all.findLast((options) => options.access)?.access;
      return all.length > 1 ? { ...field, options: { ...field.options, secret, access } } : field;
    });
    const methods = ["serialize", "deserialize"].filter((name) => typeof type.prototype?.[name] === "function");
    this.streamsItself = methods.length > (this.fields.length > 0 ? 1 : 0);
    this.declaration = findDeclaration(type) ?? declarationOf(class {});
    const { name, options } = this.declaration;
    this.lineage = classes.flatMap((each) => findDeclaration(each)?.options ?? []);
    const inherited: Record<string, unknown> = Object.assign({}, ...this.lineage);
    for (const option of NOT_INHERITED) delete inherited[option];
    this.options = { ...inherited, ...options };
    this.name = new Name(name ?? type.name, this.options.xml);
    this.tag = options.tag ?? this.name.text;
    const versions = this.lineage.flatMap(({ version }) => version ?? []);
    this.version = versions.length > 0 ? Math.max(...versions) : undefined;
    this.rules = this.lineage.flatMap(({ validate }) => validate ?? []);
    this.hasHooks = this.lineage.some((each) => each.beforeWrite || each.afterRead);
    this.needsName =
      !!options.xml?.root ||
      classes.slice(0, -1).some((parent, at) => {
        const inherited = classes.slice(0, at + 1).map((each) => findDeclaration(each)?.options);
        const { name, isDerived } = findDeclaration(parent) ?? {};
        return name && !isDerived && !this.sharesTagWith({ options: Object.assign({}, ...inherited) });
      });
    this.isConcrete = !options.abstract && (name !== undefined || this.streamsItself);
  }

  get hasFields(): boolean {
    return this.fields.length > 0;
  }

  /** Whether `name` is one of its names; with `isTag`, one that its discriminator may hold. */
  answersTo(name: Tag, isTag = false): boolean {
    return name === (isTag ? this.tag : this.name.text) || this.options.aliases?.includes(name as string) === true;
  }

  /** Whether a reader that expects `declared` looks at this class's discriminator. */
  sharesTagWith(declared: Pick<ClassModel, "options">): boolean {
    const { discriminator, tagAsKey } = this.options;
    if (tagAsKey) return declared.options.tagAsKey === true;
    return discriminator !== undefined && discriminator === declared.options.discriminator;
  }

  /** This class and its serializable subclasses. */
  family(): ClassModel[] {
    return [this, ...this.declaration.subclasses.map(modelOf)].filter((model) => model.isConcrete);
  }

  /** This class and the declared ones that it extends. */
  relatives(): ClassModel[] {
    return lineageOf(this.type).filter(findDeclaration).map(modelOf);
  }

  /** The member of the family that answers to `name`. */
  findInFamily(name: Tag, isTag = false): ClassModel | undefined {
    let found: ClassModel | undefined = this.isConcrete && this.answersTo(name, isTag) ? this : undefined;
    for (const subclass of this.declaration.subclasses) {
      const model = modelOf(subclass);
      if (!model.isConcrete || !model.answersTo(name, isTag)) continue;
      if (found) throw sharedName(found, model, name);
      found = model;
    }
    return found;
  }

  /** Refuses options that do not go together. */
  check(): void {
    const versions = this.lineage.flatMap(({ version }) => version ?? []);
    const fault = (reason: string): KforError => new KforError("model", `${this.name.text}: ${reason}`);
    if (!this.hasFields && isMappedType(this.type)) throw fault(MAPPED_TYPE);
    checkNames("aliases", this.options.aliases);
    checkChoice("unknownFields", this.options.unknownFields, UNKNOWN_FIELDS);
    const { discriminator, tag, content, tagAsKey, fallback } = this.options;
    if (tagAsKey ? (discriminator ?? content) : discriminator === undefined && (tag ?? content) !== undefined) {
      throw fault(
        "`tag` needs a `discriminator` or `tagAsKey`, and `content` a `discriminator`. Those two do not go together.",
      );
    }
    if (this.options.default && discriminator === undefined) throw fault("`default` needs a `discriminator`.");
    if (this.streamsItself && (content || tagAsKey || fallback)) {
      throw fault("`content`, `tagAsKey` and `fallback` are for a class with declared fields.");
    }
    if (versions.some((version) => !Number.isSafeInteger(version) || version < 1)) {
      throw fault("a `version` is a whole number, 1 or more.");
    }
    for (const step of this.lineage.flatMap(({ migrations = {} }) => Object.keys(migrations))) {
      if (Number(step) >= 1 && Number(step) < (this.version ?? 1)) continue;
      throw fault(
        `migrations[${step}] takes version ${step} to the next, but the \`version\` is ${this.version ?? 1}.`,
      );
    }
  }
}

/** `field`, with the defaults that the `xml.form` of the class that declares it gives. */
function inForm(field: FieldDeclaration, { form, namespace = "" }: ClassOptions["xml"] = {}): FieldDeclaration {
  const own = field.options.xml;
  const isQualified = form === "qualified" && own?.as !== "attribute";
  const xml = { as: "element", namespace: isQualified ? namespace : "", ...own } as const;
  return form ? { ...field, options: { ...field.options, xml } } : field;
}

const models = /* @__PURE__ */ new WeakMap<Class, ClassModel>();

export function modelOf(type: Class): ClassModel {
  let model = models.get(type);
  // A class that had no name when it was first used may have been given one since.
  if (!model || (!model.isConcrete && !model.options.abstract && findDeclaration(type)?.name !== undefined)) {
    model = new ClassModel(type);
    // Nothing is stored on a class that turns out to be someone else's.
    if ((model.hasFields || model.streamsItself) && model.declaration !== declarationOf(type))
      model = new ClassModel(type);
    model.check();
    models.set(type, model);
  }
  return model;
}

/** The model of `value`'s class, if instances of exactly that class can be written. */
export function modelOfInstance(value: object): ClassModel | undefined {
  const type = Object.getPrototypeOf(value)?.constructor;
  const known = models.get(type);
  if (known?.isConcrete) return known;
  const mayBeOurs = typeof type === "function" && (findDeclaration(type)?.name !== undefined || "serialize" in value);
  const model = mayBeOurs ? modelOf(type) : undefined;
  return model?.isConcrete ? model : undefined;
}

export function notSerializable(type: Class): KforError {
  const { name } = type;
  return new KforError(
    "model",
    `${name} is not serializable. Use a converter; or, if its state is in fields, declare those with @serializable("${name}") or define.`,
  );
}

export function sharedName(first: ClassModel, second: ClassModel, name: Tag): KforError {
  const reason = `The classes ${first.type.name} and ${second.type.name} are both called ${name}. Rename one.`;
  return new KforError("model", reason);
}

/** `classes` and their serializable subclasses, by each name that they answer to. */
export function classesByName(classes: readonly Class[]): Map<string, ClassModel> {
  const byName = new Map<string, ClassModel>();
  for (const type of classes) {
    // It supplies a class that has no global, such as a polyfill's.
    if (!findDeclaration(type) && describeBuiltIn(type)) continue;
    const family = modelOf(type).family();
    if (family.length === 0) throw notSerializable(type);
    for (const model of family) {
      for (const name of [model.name.text, ...(model.options.aliases ?? [])]) {
        const other = byName.get(name) ?? model;
        if (other !== model) throw sharedName(other, model, name);
        byName.set(name, model);
      }
    }
  }
  return byName;
}

// Declarations with a call's options applied. Everything outside src/model reads these, and no raw options.
import type { Type } from "../../tokens/declared-type.js";
import type { Name, XmlOptions } from "../../tokens/name.js";
import type { Rule, Tag, UnknownFields } from "../options/types.js";
import type { ClassModel } from "./class-model.js";
import type { FieldDeclaration } from "./declaration.js";

/** A declared property, as an instance has it. */
export interface Member extends Pick<FieldDeclaration, "property" | "accessors" | "isPartial"> {
  readonly isRead: boolean;
  readonly isWritten: boolean;
  /** It is declared so that it may be absent. */
  readonly isOptional: boolean;
  /** Input that lacks it is refused. */
  readonly mustBeRead: boolean;
  /** An object that lacks it cannot be written. */
  readonly mustBeWritten: boolean;
  readonly type: Type;
  /** The name that it is written with, and the others that are read as it. */
  readonly key: string;
  readonly aliases: readonly string[];
  /** The names of the objects that stand around it in files, inside any envelope. */
  readonly prefix: readonly string[];
  readonly xml: XmlOptions | undefined;
  readonly isSecret: boolean;
  /** It is worked out from other properties, so an instance is not made from it. */
  readonly isComputed: boolean;
  /** Checks its value. Its type may have rules too: see `rulesOf`. */
  readonly rule: Rule | undefined;
  /** The class whose members stand in its place. */
  readonly flattened: Members | undefined;
  /** It is a flattened record. */
  readonly takesOtherKeys?: boolean;
}

/** The declared properties of one class. */
export interface Members {
  readonly model: ClassModel;
  readonly members: readonly Member[];
}

/** A field of an object in files. */
export interface ResolvedField extends Member {
  readonly name: Name;
  /** Every name that is read as this field. */
  readonly names: readonly string[];
  /** The members that lead from the instance to its value: any flattened ones, and then its own. */
  readonly route: readonly Member[];
  /** For an object that only `path`, `content` or `tagAsKey` puts in the file: what is inside it. */
  readonly nested: ResolvedObject | undefined;
}

/** An object in files. */
export interface ResolvedObject {
  /** Its name in messages. */
  readonly owner: string;
  readonly fields: readonly ResolvedField[];
  /** The flattened record, which takes the keys that none of the `fields` has. */
  readonly otherKeys?: ResolvedField | undefined;
  readonly unknownFields: UnknownFields;
  /** An XML schema says what its fields are, so no error advises declaring them otherwise. */
  readonly hasForm: boolean;
  /** Unknown fields that were kept are written back. */
  readonly writesKept: boolean;
  readonly ignoreCase: boolean;
  readonly nullAsAbsent: boolean;
  /** For a nested object: what tells it from the others of its class. */
  readonly id?: string;
  /** It stands around the fields of a tagged class, so it is written even if it is empty. */
  readonly isEnvelope?: boolean;
}

/** What says which class an object is. */
export interface Header {
  /** The `$version` to write. */
  readonly version: number | undefined;
  /** The field that holds the `tag`. */
  readonly discriminator: string | undefined;
  readonly tag: Tag;
  /** The field that holds all the others. */
  readonly envelope: string | undefined;
}

export interface ResolvedClass extends ResolvedObject, Members {
  readonly header: Header;
}

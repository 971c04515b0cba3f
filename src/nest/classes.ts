// Which of an application's classes are ours. The rest are left to Nest, so that it can move over a class at a time.
import { modelOf } from "../model/classes/class-model.js";
import { findDeclaration, lineageOf } from "../model/classes/declaration.js";
import { isMappedType, MAPPED_TYPE } from "../model/classes/mapped-types.js";
import { reachableClasses } from "../model/classes/reach.js";
import { checkType } from "../model/types/checks.js";
import { KforError } from "../text/error.js";
import type { Class, Type } from "../tokens/declared-type.js";

/** Whether `type` is a class that has declared fields or a name in files, itself or by inheritance. */
export function isDeclared(type: unknown): type is Class {
  if (typeof type !== "function" || !type.prototype) return false;
  const lineage = lineageOf(type as Class);
  return lineage.some(findDeclaration) || (!isMappedType(type as Class) && modelOf(type as Class).hasFields);
}

interface ValidatorStorage {
  getTargetValidationMetadatas(type: unknown, schema: null, always: boolean, strictGroups: boolean): unknown[];
}

/** Whether class-validator has rules for `type`. It keeps them in a global. */
export function hasValidatorRules(type: unknown): boolean {
  const { classValidatorMetadataStorage: storage } = globalThis as { classValidatorMetadataStorage?: ValidatorStorage };
  return typeof type === "function" && Boolean(storage?.getTargetValidationMetadatas(type, null, false, false).length);
}

/** `type`, which the compiler found for a parameter or a result, if it is ours. */
export function declaredOrNone(type: unknown): Class | undefined {
  if (isDeclared(type)) return type;
  // A mapped type does not say which class it came from. But it would have kept class-validator's rules.
  if (typeof type === "function" && !hasValidatorRules(type)) refuseMapped(type as Class);
  return undefined;
}

/** Refuses a mistake in `type` as the application starts, rather than at the first request. */
export function checkAtStart(type: Type): void {
  checkType(type);
  for (const { model } of reachableClasses([type])) refuseMapped(model.type);
}

function refuseMapped(type: Class): void {
  if (isMappedType(type)) throw new KforError("model", `${type.name}: ${MAPPED_TYPE}`);
}

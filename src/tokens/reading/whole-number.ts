import { limitReason } from "../../text/reason.js";
import { Kind } from "../kind.js";
import { digitsOf } from "../numbers.js";
import { mismatch, numberText, SCHEMA_DECIMAL, toBigInt } from "./scalars.js";
import { type LocatedToken, spellingOf } from "./token-data.js";

/** An integer as JSON Schema has it: any number with no fraction, `1e2` and `1.0` too. Under `api` a string is none. */
export function toWholeNumber(token: LocatedToken): bigint {
  const { kind, untyped, limits } = token;
  if (kind === Kind.String && token.isApi && !untyped) throw mismatch(token, "an integer");
  // A large number in memory has no spelling, and may have been rounded already.
  const isSpelt = kind === Kind.Number && token.text !== "";
  const text = isSpelt ? spellingOf(token) : kind === Kind.String && untyped ? numberText(token) : "";
  if (!SCHEMA_DECIMAL.test(text)) return toBigInt(token);
  const [digits, zeros] = digitsOf(text);
  if (!/[1-9]/.test(digits)) return 0n;
  if (digits.length + zeros > limits.numberLength) throw token.fail("limit", limitReason(limits, "numberLength"));
  if (zeros >= 0) return BigInt(digits) * 10n ** BigInt(zeros);
  if (/[1-9]/.test(digits.slice(zeros))) throw mismatch(token, "an integer");
  return BigInt(digits.slice(0, zeros));
}

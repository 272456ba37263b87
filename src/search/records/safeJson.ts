// JSON that is safe to print on a terminal.
import { unicodeEscaped } from '../../java/source/stringLiteral';

/** JSON lets these controls through, and a terminal would obey them. */
const UNESCAPED_CONTROLS = /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;

export function safeJson(value: object, indent?: number): string {
  return JSON.stringify(value, undefined, indent).replace(UNESCAPED_CONTROLS, unicodeEscaped);
}

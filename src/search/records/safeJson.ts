// JSON that is safe to print on a terminal.

/** JSON lets these controls through, and a terminal would obey them. */
const UNESCAPED_CONTROLS = /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;

export function safeJson(value: object, indent?: number): string {
  const escape = (control: string): string => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value, undefined, indent).replace(UNESCAPED_CONTROLS, escape);
}

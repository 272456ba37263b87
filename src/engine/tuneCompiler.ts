// A setting of V8 for a process that is Jardive's own, and short-lived.

/**
 * The V8 of Node 20 optimizes a function before it has seen most of its branches, and so does it again and again, which
 * takes a sixth of a search. Later ones wait longer by themselves, and lack the flag. A code cache fits only the flags
 * that it was made with.
 */
export function tuneCompiler(): void {
  if (!process.versions.v8.startsWith('11.3.')) return;
  (require('node:v8') as typeof import('node:v8')).setFlagsFromString('--interrupt-budget=600000');
}

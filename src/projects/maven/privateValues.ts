// Keeps the values of the user's settings and environment out of what is printed. A POM could otherwise put a password
// into a version, and so into a message. Such a value travels as a mark, which says nothing. Code that must compare it
// or look for its file asks for the value, and only a value that has led to a file takes the mark's place.
import { isAbsolute, resolve, sep } from 'node:path';
import type { Private } from './condition';

/** XML cannot hold this character, and no file's name can. */
const MARK = /\0(\d+)\0/g;

export interface NamedPath {
  /** To look for, and to show once it is known to exist. */
  readonly path: string;
  /** To show until then. */
  readonly shown: string;
}

export class PrivateValues {
  private readonly hidden: { readonly shown: string; readonly value: string }[] = [];
  private readonly marks = new Map<string, string>();

  /** The mark for a value, which is printed as `shown`. */
  hide(shown: string, value: string): string {
    if (value === '') return '';
    const key = `${shown}\0${value}`;
    if (!this.marks.has(key)) {
      const position = this.hidden.push({ shown: this.printable(shown), value: this.reveal(value) }) - 1;
      this.marks.set(key, `\0${position}\0`);
    }
    return this.marks.get(key)!;
  }

  /** The result must not be printed. */
  readonly reveal = (text: string): string => this.replaced(text, 'value');

  /** For a text whose meaning is one of a few words, such as a scope. Those give nothing away. */
  revealIf(text: string, isKnownWord: (value: string) => boolean): string {
    const value = this.reveal(text);
    return value !== text && isKnownWord(value) ? value : text;
  }

  /** For a profile's condition: nothing for a property that has no value. */
  comparable(name: string, interpolate: (text: string) => string): string | Private | undefined {
    const text = interpolate(`\${${name}}`);
    if (text === `\${${name}}`) return undefined;
    return this.reveal(text) === text ? text : { secret: this.reveal(text) };
  }

  pathOf(folder: string, text: string): NamedPath {
    const value = this.reveal(text);
    const path = resolve(folder, value);
    return { path, shown: value === text ? path : isAbsolute(value) ? text : folder + sep + text };
  }

  /** Plain data, in which every mark is `${name}` again. What has no mark is not copied, and what is shared stays so. */
  printable<Data>(data: Data): Data {
    if (this.hidden.length === 0) return data;
    const copies = new Map<object, unknown>();
    const shown = (it: unknown): unknown => {
      if (typeof it === 'string') return this.replaced(it, 'shown');
      if (typeof it !== 'object' || it === null) return it;
      let copy = copies.get(it);
      if (copy) return copy;
      const before: unknown[] = Array.isArray(it) ? it : Object.values(it);
      const after = before.map(shown);
      if (after.every((value, at) => value === before[at])) return it;
      copy = Array.isArray(it) ? after : Object.fromEntries(Object.keys(it).map((key, at) => [key, after[at]]));
      copies.set(it, copy);
      return copy;
    };
    return shown(data) as Data;
  }

  private replaced(text: string, by: 'shown' | 'value'): string {
    if (this.hidden.length === 0 || !text.includes('\0')) return text;
    return text.replace(MARK, (mark, position: string) => this.hidden.at(Number(position))?.[by] ?? mark);
  }
}

// Collects the lines of a bytecode listing.
import { isDamage } from '../classFile/byteReader';
import { checkTextLength } from '../classFile/commaList';
import { unicodeEscaped } from '../source/stringLiteral';

/** Controls, line separators, lone surrogates, and the marks that reorder the text around them. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069]/gu;

export class Printer {
  private readonly lines: string[] = [];
  private length = 0;

  /** Always one line, whatever the names in `text` hold. */
  line(text = ''): void {
    const line = text.replace(UNPRINTABLE, unicodeEscaped);
    this.length += line.length + 1;
    checkTextLength(this.length);
    this.lines.push(line);
  }

  /** Prints one part. If it is damaged, the cause follows what it got to, and the listing goes on. */
  part(indent: string, print: () => void): void {
    try {
      print();
    } catch (error) {
      if (!isDamage(error)) throw error;
      this.line(`${indent}// Damaged: ${error.message}`);
    }
  }

  toString(): string {
    return `${this.lines.join('\n')}\n`;
  }
}

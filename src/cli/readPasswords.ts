// Reads the file of `--password-file`. A password is never a flag's value, where other users and the history see it.
import { readFileSync } from 'node:fs';
import { fileAddress } from '../archive/address';
import { errorAt } from '../archive/problem';

/** Spaces count. Windows PowerShell's `>` writes UTF-16. */
export function readPasswords(file: string): string[] {
  try {
    const bytes = readFileSync(file);
    const text = bytes.toString(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf16le' : 'utf8');
    return [...new Set(text.replace(/^\ufeff/, '').split(/\r?\n/))].filter((line) => line !== '');
  } catch (error) {
    throw errorAt(error, fileAddress(file));
  }
}

// The forms of a text in which a search may find what its bytes do not spell. Whatever rules a text out, be it the
// prefilter or the index, has to look at these as well.
import { isAscii } from 'node:buffer';
import { isManifestName } from '../../java/manifest';
import { decodeText } from '../text/decodeText';
import { detectEncoding, extendsAscii, isWide } from '../text/detectEncoding';
import { escapesOf } from '../text/escapes';
import { unfoldedText } from '../text/unfoldedLines';

const AMPERSAND = 0x26;
const UNICODE_ESCAPE = Buffer.from('\\u');
const NO_FORMS: readonly Buffer[] = [];

/** In UTF-8: the text decoded, unfolded, and with its escapes resolved, where that makes a difference. */
export function textForms(name: string, bytes: Buffer, stated?: string): readonly Buffer[] {
  if (isManifestName(name)) return [Buffer.from(unfoldedText(bytes, stated))];
  const isPlain = isAscii(bytes) && !isWide(bytes) && (stated === undefined || extendsAscii(stated));
  const isTranscoded = !isPlain && !/^(?:utf-8|windows-1252)$/.test(detectEncoding(bytes, stated).name);
  const mayHaveEscapes = isTranscoded || bytes.includes(AMPERSAND) || bytes.includes(UNICODE_ESCAPE);
  const escapes = mayHaveEscapes ? escapesOf(name, bytes) : undefined;
  if (!isTranscoded && (!escapes || bytes.toString('latin1').search(escapes.pattern) < 0)) return NO_FORMS;
  const text = decodeText(bytes, stated);
  const resolved = escapes ? text.replace(escapes.pattern, escapes.resolve) : text;
  return [...(isTranscoded ? [text] : []), ...(resolved === text ? [] : [resolved])].map((form) => Buffer.from(form));
}

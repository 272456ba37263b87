// Lists an ar archive, as a Debian package and a static library are: the System V, GNU, BSD and Microsoft forms.
import type { ByteSource } from '../byteSource';
import type { Listing, ListingOptions } from '../listing';
import { type NamedMember, checkExtent, listMembers } from '../memberListing';
import { ProblemError } from '../problem';
import { untilNul } from '../tar/header';

const FORMAT = 'ar archive';
const MAGIC_SIZE = 8;
const HEADER_SIZE = 60;
const MAX_NAME = 4096;
/** The linker's tables of symbols, which `ar` does not list either. */
const SYMBOL_TABLE = /^(\/|\/SYM64\/|\/<\w+>\/|__\.SYMDEF(_64)?( SORTED)?)$/;

export function readAr(source: ByteSource, options: ListingOptions): Listing {
  return listMembers({ name: FORMAT, article: 'an', members }, source, options);
}

function* members(source: ByteSource): Generator<[NamedMember, number], number> {
  let longNames = { start: 0, size: 0 };
  let offset = MAGIC_SIZE;
  while (offset < source.size) {
    const damaged = (reason: string): Error =>
      new ProblemError('damaged', `damaged ${FORMAT}: the header at offset ${offset} ${reason}`);
    // Some writers pad the end with a line feed that no member needs.
    if (offset + 1 === source.size && source.read(offset, 1)[0] === 10) break;
    checkExtent(FORMAT, source, offset, HEADER_SIZE, 'a header');
    const header = source.read(offset, HEADER_SIZE).toString('latin1');
    if (!/^ *\d+ *`\n$/.test(header.slice(48))) throw damaged('has no valid size');
    let start = offset + HEADER_SIZE;
    const end = start + Number(header.slice(48, 58));
    checkExtent(FORMAT, source, start, end - start, 'a member');

    let name = header.slice(0, 16).replace(/ +$/, '');
    if (/^#1\/\d+$/.test(name)) {
      // BSD puts a long name before the data.
      const length = Number(name.slice(3));
      if (length > Math.min(MAX_NAME, end - start)) throw damaged('has too long a name');
      name = untilNul(source.read(start, length)).toString('latin1');
      start += length;
    } else if (/^\/\d+$/.test(name)) {
      // The others put them all into one member.
      const at = Number(name.slice(1));
      if (at >= longNames.size) throw damaged('refers to a name that is not there');
      const names = source.read(longNames.start + at, Math.min(MAX_NAME, longNames.size - at));
      [name] = untilNul(names).toString('latin1').split('\n', 1);
    }
    const size = end - start;
    if (name === '//') {
      longNames = { start, size };
    } else if (!SYMBOL_TABLE.test(name)) {
      const path = Buffer.from(name.replace(/\/$/, ''), 'latin1');
      const [seconds, mode] = [parseInt(header.slice(16, 28), 10), parseInt(header.slice(40, 48), 8)];
      yield [{ kind: 'file', path, mode, seconds, size, storedSize: size }, start];
    }
    offset = end + (end % 2);
  }
  return source.size;
}

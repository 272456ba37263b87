// Finds the cpio archive in an rpm package: behind the lead, the signature and the header, and usually compressed.
import { type ByteSource, sliceSource } from '../byteSource';
import { checkExtent } from '../memberListing';
import { ProblemError } from '../problem';

const LEAD_SIZE = 96;
const HEADER = { magic: 0x8eade801, size: 16 };
const INDEX_ENTRY_SIZE = 16;

export function rpmPayload(source: ByteSource): ByteSource {
  const signatureEnd = headerEnd(source, LEAD_SIZE);
  const start = headerEnd(source, Math.ceil(signatureEnd / 8) * 8);
  return sliceSource(source, start, source.size - start);
}

function headerEnd(source: ByteSource, start: number): number {
  checkExtent('rpm', source, start, HEADER.size, 'a header');
  const header = source.read(start, HEADER.size);
  if (header.readUInt32BE(0) !== HEADER.magic) {
    throw new ProblemError('damaged', `damaged rpm: no header at offset ${start}`);
  }
  const size = HEADER.size + header.readUInt32BE(8) * INDEX_ENTRY_SIZE + header.readUInt32BE(12); // entries, and data
  checkExtent('rpm', source, start, size, 'a header');
  return start + size;
}

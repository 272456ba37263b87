// The fuzzer's way into the zip and tar readers, the codecs and the addresses.
import assert from 'node:assert/strict';
import { formatAddress, parseAddress } from '../../src/archive/address';
import { bufferSource } from '../../src/archive/byteSource';
import { decompress } from '../../src/archive/codecs/decompress';
import { listFolder } from '../../src/archive/listFolder';
import { ProblemError } from '../../src/archive/problem';
import { resolveAddress } from '../../src/archive/resolveAddress';
import { selfContainingZip } from '../support/bombs';
import { CODECS, compress } from '../support/compress';
import { implode, shrink } from '../support/encoders/pkzip1';
import { contextOf, walkHeld } from '../support/inProcess';
import { SPARSE_FORMATS, TAR_FORMATS, buildTar, paxHeader, sparseMember } from '../support/tar';
import { crcOf, extraField, fields, rawZip, zipOf } from '../support/zip';
import { mutate, mutateText } from './random';
import { type Target, assertIsProblem } from './target';

const TEXT = Buffer.from(
  Array.from({ length: 60 }, (_, line) => `key${line % 7}=${line * line}\n`).join('') + 'z'.repeat(400),
);
/** A size that a mutation made huge may be honest, as a sparse file's is. Reading it all would find nothing new. */
const ENOUGH_BYTES = 2 * 1024 * 1024;

async function drain(chunks: AsyncIterable<Buffer>): Promise<void> {
  let size = 0;
  for await (const chunk of chunks) if ((size += chunk.length) > ENOUGH_BYTES) return;
}

/** Goes on past problems, as a search does, and throws the first at the end. */
export async function explore(bytes: Buffer, salvage: boolean, { name = 'a.tar', beside = {} } = {}): Promise<void> {
  const context = contextOf({ ...beside, [name]: bytes }, { salvage, passwords: ['secret'] });
  let firstProblem;
  for await (const visit of walkHeld(name, context)) {
    if (visit.type === 'problem') {
      assert.notEqual(visit.problem.kind, 'failed', visit.problem.message);
      firstProblem ??= new ProblemError(visit.problem.kind, visit.problem.message);
    } else if (visit.type === 'archive') {
      listFolder(visit, () => false);
    } else if (visit.item.archive) {
      const { address, archive, entry, index, name } = visit.item;
      assert.ok(name !== '' && entry.size >= 0 && !Number.isNaN(new Date(entry.modified ?? 0).getTime()));
      assert.equal(archive.find(parseAddress(formatAddress(address)).steps.at(-1))?.index, index);
      await drain(visit.item.chunks()).catch((error) => {
        assertIsProblem(error);
        firstProblem ??= error;
      });
    }
  }
  if (firstProblem) throw firstProblem;
}

async function zips(): Promise<Buffer[]> {
  const inner = await zipOf({ 'a/': '', 'a/b.txt': 'text' });
  const unicodePath = extraField(
    0x7075,
    Buffer.concat([fields([1, 1], [4, crcOf(Buffer.from('_'))]), Buffer.from('é')]),
  );
  const entries = [
    { name: 'stored.jar', content: inner },
    { name: 'deflated.jar', content: inner, method: 8, extra: extraField(0x5455, fields([1, 1], [4, 99])) },
    { name: '_', content: 'x', extra: unicodePath },
    { name: 'd', host: 3, attributes: 0o40755 * 65_536, extra: extraField(10, fields([4, 0], [2, 1], [2, 8], [8, 9])) },
    { name: Buffer.from('.\\\x87', 'latin1'), content: 'x', method: 14, packed: await compress('lzma', 'x') },
  ];
  return [
    inner,
    selfContainingZip(),
    rawZip(entries, { comment: 'comment' }),
    Buffer.concat([Buffer.from('#!/bin/sh\n'.repeat(4)), rawZip(entries.slice(2), { zip64: true })]),
    ...['signed', 'bare'].map((descriptor) => rawZip(entries.map((entry) => ({ ...entry, descriptor })))),
    rawZip([{ name: 'a', content: 'x', descriptor: 'signed' }], { zip64: true }),
  ];
}

function tars(): Buffer[] {
  const entries = [
    { name: `${'d'.repeat(90)}/${'n'.repeat(30)}`, content: 'text' },
    { name: 'a.jar', content: rawZip([{ name: 'x' }]) },
    { name: 'hard', type: '1', link: 'a.jar' },
    { name: 'soft', type: '2', link: 'l'.repeat(120) },
  ];
  const pieces = Array.from({ length: 6 }, (_, piece) => [100 * piece, 'data'] as const);
  return [
    ...TAR_FORMATS.map((format) => buildTar(entries, format)),
    ...SPARSE_FORMATS.map((format) => sparseMember({ name: 'sparse', size: 1000, pieces }, format)),
    Buffer.concat([paxHeader([['mtime', '1.5']], 'g'), paxHeader([['size', 4]]), buildTar([entries[0]])]),
  ];
}

/** Without this, hardly any change to a header would get past its checksum. */
function mendChecksums(tar: Buffer): Buffer {
  for (let at = 0; at + 512 <= tar.length; at += 512) {
    const header = tar.subarray(at, at + 512);
    if (!/^\d{6}\0/.test(header.toString('latin1', 148, 155))) continue;
    const sum = header.fill(' ', 148, 156).reduce((total, byte) => total + byte, 0);
    header.write(`${sum.toString(8).padStart(6, '0')}\0`, 148);
  }
  return tar;
}

function codecTarget(codec, packed: Buffer, flags = 0): Target {
  return (random) => drain(decompress(codec, bufferSource(mutate(packed, random)), TEXT.length, flags));
}

function addressTarget(): Target {
  const context = contextOf({ '/held.war': rawZip([{ name: 'lib/a.jar', content: rawZip([{ name: 'x/é#' }]) }]) });
  const addresses = [
    '/held.war#lib/a.jar#x/é%23',
    'jar:nested:/held.war/!lib/a.jar!/x/',
    'war:file:/held.war*/lib/a.jar',
  ];
  const tokens = [...'#!/\\%*:\0\ud800', '!/', '%~2', '%~0', '%C2%85', '%E2%80', '%00', '%2F', '..', '//'];
  return async (random) => {
    const text = mutateText(random.pick(addresses), tokens, random);
    const address = parseAddress(text);
    assert.deepEqual(parseAddress(formatAddress(address)), address);
    await resolveAddress(text, context);
  };
}

export async function archiveTargets(): Promise<Record<string, Target>> {
  const [someZips, someTars] = [await zips(), tars()];
  const cut = someZips.map((zip) => zip.subarray(0, zip.lastIndexOf('PK\x05\x06')));
  const codecs = await Promise.all(
    CODECS.map(async (codec) => [codec, codecTarget(codec, await compress(codec, TEXT))]),
  );
  const implosions = [0, 6].map((flags) => codecTarget('implode', implode(TEXT, flags), flags));
  return {
    zip: (random) => explore(mutate(random.pick(someZips), random), false),
    salvage: (random) => explore(mutate(random.pick(cut), random), true),
    tar: (random) => explore(mendChecksums(mutate(random.pick(someTars), random)), random.below(2) === 0),
    ...Object.fromEntries(codecs),
    shrink: codecTarget('shrink', shrink(TEXT)),
    implode: (random) => random.pick(implosions)(random),
    address: addressTarget(),
  };
}

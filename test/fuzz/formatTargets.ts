// The fuzzer's way into the readers of 7z, ar, cpio, rpm, JDK images, and encrypted and split archives.
import { gzipSync } from 'node:zlib';
import { rawLzma } from '../support/encoders/lzma';
import { withAes, withZipCrypto } from '../support/encryptedZip';
import { buildJimage } from '../support/jimage';
import { CODERS, type Encoder, MADE_BY_7_ZIP, aes, build7z, wrap7z } from '../support/sevenZip';
import { cutParts, spannedZip } from '../support/splitArchive';
import { buildTar } from '../support/tar';
import { CPIO_FORMS, buildAr, buildCpio, buildRpm, buildStrippedRpm } from '../support/unixArchives';
import { fields, rawZip } from '../support/zip';
import { explore } from './archiveTargets';
import { mutate } from './random';
import type { Target } from './target';

const JAR = rawZip([{ name: 'x', content: 'text' }]);
const FILES = [
  { name: 'a.jar', content: JAR },
  { name: 'a folder with a long name/', mode: 0o040755 },
  { name: 'empty', inode: 7 },
  { name: 'text', content: 'some text '.repeat(9), inode: 7 },
  { name: 'link', content: 'text', mode: 0o120777 },
];
const FILTER_IDS = '0a 0b 020302 020304 03030103 03030205 03030401 03030501 03030701 03030805'.split(' ');

function mutating(seeds: readonly Buffer[]): Target {
  return (random) => explore(mutate(random.pick(seeds), random), random.below(4) === 0);
}

/** The checksums of the header are made to fit, or hardly any change would get past them. */
function sevenZipTarget(): Target {
  const named =
    (id: string): Encoder =>
    (bytes) => [id, Buffer.alloc(0), bytes];
  const seeds = [
    ...Object.values(MADE_BY_7_ZIP),
    ...Object.values(CODERS).map((coder) => build7z(FILES, { coders: [coder], filesPerBlock: 2 })),
    build7z(FILES, { coders: FILTER_IDS.map(named) }),
    build7z(FILES, { coders: [CODERS.lzma, aes('secret')] }),
    build7z(FILES, { headerCoders: [CODERS.copy, aes('secret')] }),
    build7z(FILES, { headerCoders: [CODERS.lzma] }),
  ];
  return (random) => {
    const seed = random.pick(seeds);
    const headerStart = 32 + seed.readUInt32LE(12);
    const [data, header] = [seed.subarray(32, headerStart), seed.subarray(headerStart)];
    const ways = [
      () => wrap7z(data, mutate(header, random)),
      () => wrap7z(Buffer.concat([mutate(data, random)], data.length), header),
      () => mutate(seed, random),
    ];
    return explore(random.pick(ways)(), false);
  };
}

function splitTarget(): Target {
  const sets = [
    spannedZip('a', FILES, 200),
    cutParts('a.zip', rawZip(FILES), 200),
    cutParts('a.7z', build7z(FILES), 200),
  ];
  return (random) => {
    const parts = { ...random.pick(sets) };
    const [changed, name] = [random.pick(Object.keys(parts)), random.pick(Object.keys(parts))];
    parts[changed] = mutate(parts[changed], random);
    return explore(parts[name], random.below(4) === 0, { name, beside: parts });
  };
}

export function formatTargets(): Record<string, Target> {
  const cpios = CPIO_FORMS.map((form) => buildCpio(FILES, form));
  const constants = 'CAFE\0\0\0=\0\x05\x01\0\x0a(La/b/C;)V\x01\0\x05value\x0512345678rest';
  const resources = { 'm/a/B.class': constants, 'm/a/b.jar': JAR };
  const layerings = [[], ['zip'], ['compact-cp'], ['compact-cp', 'zip']] as const;
  const entries = ([0, 8] as const).map((method) => ({ name: `${method}.jar`, content: JAR, method }));
  const { properties, stream } = rawLzma(buildTar([FILES[0]]), true);
  const program = Buffer.concat([Buffer.from('MZ'), Buffer.alloc(58), fields([4, 64], [4, 0x4550], [4, 1 << 16])], 140);
  const prefixes = [Buffer.from('#!/bin/sh\nexit\n'), program, Buffer.concat([Buffer.from('\x7fELF\x02\x01')], 64)];
  return {
    sevenZip: sevenZipTarget(),
    ar: mutating([buildAr(FILES), buildAr(FILES, 'bsd')]),
    cpio: mutating(cpios),
    rpm: mutating([buildRpm(cpios[0]), buildRpm(gzipSync(cpios[0])), buildStrippedRpm(FILES)]),
    jimage: mutating(layerings.map((layers, at) => buildJimage(resources, { layers, bigEndian: at === 2 }))),
    encryptedZip: mutating(
      [withAes, withZipCrypto].map((encrypt) => rawZip(entries.map((entry) => encrypt(entry, 'secret')))),
    ),
    split: splitTarget(),
    lzmaFile: mutating([Buffer.concat([properties, Buffer.alloc(8, 0xff), stream])]),
    prefix: mutating(prefixes.flatMap((prefix) => [JAR, gzipSync(JAR)].map((rest) => Buffer.concat([prefix, rest])))),
  };
}

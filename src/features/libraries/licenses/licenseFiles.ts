// The licence files of an archive that are its own, and not those of what it bundles.
import type * as Entities from 'entities/decode';
import { fileText } from '../../../archive/fileText';
import type { ContainedFile, Contents } from '../contents';
import type { Identified } from '../identify';
import type { Identity, License } from '../identity';
import type { Metadata } from '../readMetadata';
import { licensesInText } from './licenseText';
import { idOfName } from './spdxName';
import { type Named, asFound, distinct, withEvidence } from './statements';

const FOLDER = '^(?:(?:WEB|BOOT)-INF/classes/)?(?:META-INF/|license/)?';
/** The group is what follows the word, as in `LICENSE-junit.txt`. */
const LICENSE_FILE = new RegExp(
  `${FOLDER}(?:(?:un)?licen[cs]e|copying)(?:[-_.]([^/]+?))??(?:\\.(?:txt|md|html?))?$`,
  'i',
);
const NOTICE_FILE = new RegExp(`${FOLDER}notice(?:\\.(?:txt|md))?$`, 'i');
/** A file of such a name may hold the key to a product, which must not get into an SBOM. */
const MAY_BE_KEY = /key|serial|secret|token|\S=|[\w+/-]{25}|^\S*\d\S*\s*$|\w{4}-\w{4}-\w{4}/i;
/** The licences of bundled libraries may follow by the hundred. The longest standard one has 42,000 characters. */
const MAX_TEXT_LENGTH = 150_000;
const MAX_FILES = 10;
/** A file names its project, or the holder of its copyright, within so many characters. */
const HEAD_LENGTH = 400;

export async function licensesInFiles(
  identified: Identified,
  metadata: Metadata,
  contents: Contents,
): Promise<License[]> {
  const found: License[] = [];
  const heads: string[] = [];
  for (const file of ownFiles(contents.resources, identified.own).slice(0, MAX_FILES)) {
    await contents.read(file, async (item) => {
      const text = plainText(file.name, await item.bytes());
      heads.push(text.slice(0, HEAD_LENGTH));
      found.push(...withEvidence(namedIn(text, file.name), 'licence file', item.address));
    });
  }
  if (found.length > 0 && isMerged(identified, metadata)) {
    const notice = contents.resources.find(({ name }) => NOTICE_FILE.test(name));
    const text = notice && (await contents.read(notice, async (item) => fileText(await item.bytes())));
    if (!namesLibrary([...heads, text?.slice(0, HEAD_LENGTH)].join(' '), identified.own)) return [];
  }
  // The Lesser GPL of version 3 is a supplement to the GPL, whose text must come with it.
  const isSupplemented = (id: string): boolean =>
    /^GPL-\d\.\d$/.test(id) && found.some(({ name }) => name.startsWith(`L${id.slice(0, -1)}`));
  return distinct(found.filter(({ name }) => !isSupplemented(name)));
}

/** `LICENSE-asm.txt` is about ASM. `LICENSE-MIT` beside a plain `LICENSE` is probably about something bundled too. */
function ownFiles(resources: readonly ContainedFile[], { artifact = '' }: Identity): ContainedFile[] {
  const candidates = resources.flatMap((file) => {
    const match = LICENSE_FILE.exec(file.name);
    return match ? { file, about: match[1]?.toLowerCase() } : [];
  });
  const ranks = [
    candidates.filter(({ about }) => about === undefined || about === 'lesser' || about === artifact.toLowerCase()),
    candidates.filter(({ about = '' }) => /^(?:apache|bsd|[al]?gpl|[em]pl)?[-v\d.]*$/.test(about) || about === 'mit'),
  ];
  const files = ranks.find((rank) => rank.length > 0)?.map(({ file }) => file);
  // Eclipse's plug-ins state their licence on this page.
  return files ?? resources.filter(({ name }) => name === 'about.html');
}

function plainText(name: string, bytes: Buffer): string {
  const text = fileText(bytes).slice(0, MAX_TEXT_LENGTH);
  if (!/\.html?$/i.test(name)) return text;
  const { decodeHTML } = require('entities/decode') as typeof Entities;
  return decodeHTML(text.slice(Math.max(0, text.search(/<body/i))).replace(/<[^<>]*>/g, ' '));
}

/** A text that is not recognised goes by its title, or else by its first line. */
function namedIn(text: string, fileName: string): Named[] {
  const ids = [idOfName(text.trim()) ?? licensesInText(text)].flat();
  if (ids.length > 0) return ids.map((name) => ({ name, isSpdx: true }));
  const lines =
    text.match(/[\p{L}\d].*/gu)?.filter((line) => !/^(?:Header|Id|Revision|Date): .*\$$/.test(line.trimEnd())) ?? [];
  const title = lines.slice(0, 3).find((line) => /licen[cs]e/i.test(line)) ?? lines.at(0);
  if (title === undefined) return [];
  if (MAY_BE_KEY.test(title.replace(/https?:\S+/g, 'url'))) return [asFound(`see ${fileName}`)];
  // A changed text often keeps the title of the standard one, and must not pass for that.
  const isMisleading = lines.length > 1 && /\b(?:apache|mit|bsd|gnu|[al]?gpl|public licen[cs]e)\b/i.test(title);
  return [asFound(isMisleading || idOfName(title) ? `${title} (not the standard text alone)` : title)];
}

/** When jars are merged, the `LICENSE` of any one of them may be the one that is left. */
function isMerged({ own, shaded }: Identified, { packages }: Metadata): boolean {
  const makers = new Set(packages().map((name) => /^(?:[a-z]{2,3}\/)?[^/]*/.exec(name)![0]));
  return makers.size > 1 || shaded.some(({ group }) => group !== own.group);
}

/** "Spring Framework" names a library of the group `org.springframework`. */
function namesLibrary(text: string, { group = '', artifact = '' }: Identity): boolean {
  const makers = group.split('.').map((part) => part.split('-')[0]);
  return [artifact, ...makers.filter((word) => word.length > 3 && word !== 'github')].some((name) => {
    const letters = name.match(/[a-z\d]/gi);
    return letters !== null && new RegExp(`\\b${letters.slice(0, HEAD_LENGTH).join('[ ._-]?')}\\b`, 'i').test(text);
  });
}

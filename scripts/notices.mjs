// The licences of the packages that a build bundled, as one text.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;
const LICENCE_FILE = /^(licen[cs]e|copying|notice)/i;

/** `inputs` are the paths of the bundled files. */
export function notices(inputs) {
  const folders = new Set(inputs.flatMap((input) => PACKAGE_FOLDER.exec(input.replace(/^\(\w+\):/, ''))?.[0] ?? []));
  const sections = new Set([...folders].map(noticeOf).sort());
  return ['Jardive includes the following packages.', ...sections].join(`\n\n${'='.repeat(80)}\n`) + '\n';
}

function noticeOf(folder) {
  const read = (file) => readFileSync(join(folder, file), 'utf8').replaceAll('\r\n', '\n').trim();
  const { name, version, license } = JSON.parse(read('package.json'));
  const files = readdirSync(folder).filter((file) => LICENCE_FILE.test(file) && statSync(join(folder, file)).isFile());
  // Some packages keep their licence in the last section of the README.
  const readme = readdirSync(folder).find((file) => /^readme/i.test(file));
  const texts = files.length > 0 ? files.sort().map(read) : readme && /^#* *licen[cs]e\b[^]*/im.exec(read(readme));
  if (!texts && !license) throw new Error(`${name} is bundled, and states no licence`);
  return [`${name} ${version}${license ? ` (${license})` : ''}`, ...(texts ?? [])].join('\n\n');
}

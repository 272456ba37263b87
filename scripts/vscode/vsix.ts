// Builds and packages the extension in a copy of the project, so that no stale file ships and no two runs collide.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { scratchFolder } from './cleanUp';

export const PROJECT = resolve(__dirname, '../..');

const NOT_COPIED = /^(\.cache|\.git|dist|node_modules|.*\.vsix)$/;
const RELATIVE_LINK = /(!?)\[([^\][]*)\]\((?![a-z]+:|#)[^)]+\)/gi;

/** Without `vsix`, the package lasts as long as this process. Returns its path. */
export function packageExtension(vsix = join(scratchFolder('vsix').path, 'jardive.vsix')): string {
  // Inside the project, because the bundles name their packages by relative path.
  mkdirSync(join(PROJECT, '.cache'), { recursive: true });
  const { path: copy, remove } = scratchFolder('package', join(PROJECT, '.cache'));
  const run = (args: string[]) =>
    execFileSync(process.execPath, args, { cwd: copy, stdio: ['ignore', 'ignore', 'inherit'] });
  try {
    for (const name of readdirSync(PROJECT).filter((name) => !NOT_COPIED.test(name))) {
      cpSync(join(PROJECT, name), join(copy, name), { recursive: true });
    }
    symlinkSync(join(PROJECT, 'node_modules'), join(copy, 'node_modules'), 'junction');
    run(['esbuild.mjs']);

    const hasRepository = 'repository' in JSON.parse(readFileSync(join(copy, 'package.json'), 'utf8'));
    if (!hasRepository) ['README.md', 'CHANGELOG.md'].forEach((page) => dropRelativeLinks(join(copy, page)));
    const flags = hasRepository ? [] : ['--allow-missing-repository', '--no-rewrite-relative-links'];
    run([require.resolve('@vscode/vsce/vsce'), 'package', '--no-dependencies', '--out', vsix, ...flags]);
    return vsix;
  } finally {
    remove();
  }
}

/**
 * An extension's page in VS Code shows only https URLs, and vsce can make those only from a repository's address.
 * Until there is one, a relative picture is left out and a relative link becomes its text, so that nothing is broken.
 */
function dropRelativeLinks(page: string): void {
  if (!existsSync(page)) return;
  const plain = (_link: string, isImage: string, text: string): string => (isImage ? '' : text);
  writeFileSync(page, readFileSync(page, 'utf8').replace(RELATIVE_LINK, plain));
}

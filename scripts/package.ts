// `npm run package`: builds the extension and leaves the .vsix in the project's root.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { name, version } from '../package.json';
import { packageExtension, PROJECT } from './vscode/vsix';
import { runScript } from './runScript';

runScript(() => {
  const vsix = packageExtension(join(PROJECT, `${name}-${version}.vsix`));
  console.log(`Packaged ${vsix} (${Math.ceil(statSync(vsix).size / 1024)} KiB)`);
});

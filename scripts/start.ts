// `npm start [-- FOLDER]`: opens VS Code with the extension, on FOLDER or on a generated sample.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { useDesktop } from './vscode/desktop';
import { findProgram } from './vscode/programs';
import { startServer } from './vscode/server';
import { packageExtension, PROJECT } from './vscode/vsix';
import { writeProject } from './sample/writeProject';
import { writeSample } from './sample/writeSample';
import { runScript } from './runScript';

runScript(async () => {
  const [given, ...extra] = process.argv.slice(2);
  if (extra.length > 0) throw new Error('usage: npm start [-- FOLDER]');
  // npm runs scripts in the project's root, and keeps the folder where the command was typed in INIT_CWD.
  const folder = given
    ? resolve(process.env.INIT_CWD ?? '.', given)
    : await writeProject(await writeSample(join(PROJECT, '.cache/sample')));
  if (!existsSync(folder)) throw new Error(`${folder} does not exist`);

  const code = findProgram('code');
  if (useDesktop(code !== undefined || process.platform === 'win32')) openOnDesktop(code, folder);
  else await serve(folder);
});

function openOnDesktop(code: string | undefined, folder: string): void {
  if (!code) throw new Error('desktop VS Code was not found: put its `code` command on PATH');
  execFileSync(process.execPath, ['esbuild.mjs'], { cwd: PROJECT, stdio: 'inherit' });
  // On Windows `code` is a batch file, which only a shell can run.
  const shell = process.platform === 'win32';
  const command = [code, '--new-window', `--extensionDevelopmentPath=${PROJECT}`, folder];
  const [program, ...args] = shell ? command.map((word) => `"${word}"`) : command;
  execFileSync(program, args, { shell, stdio: 'inherit' });
}

async function serve(folder: string): Promise<void> {
  const server = await startServer({ vsix: packageExtension(), java: true });
  console.log(`\nVS Code with Jardive is running. Open this in a browser, and press Ctrl+C here to stop:\n`);
  console.log(`  ${server.urlFor(folder)}\n`);
}

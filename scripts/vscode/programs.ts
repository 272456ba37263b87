// Looks for programs on PATH, and makes an environment that has no Java.
import { statSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const SUFFIXES = process.platform === 'win32' ? ['.exe', '.cmd'] : [''];

export function findProgram(name: string): string | undefined {
  return pathFolders()
    .map((folder) => programIn(folder, name))
    .find(Boolean);
}

export function withoutJava(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  // Windows spells it "Path", and a second spelling would leave it to chance which one a child sees.
  const kept = Object.entries(env).filter(([name]) => !/^(PATH|(JAVA|JDK|JRE)_HOME.*)$/i.test(name));
  const folders = pathFolders().filter((folder) => !programIn(folder, 'java'));
  return { ...Object.fromEntries(kept), PATH: folders.join(delimiter) };
}

function pathFolders(): string[] {
  return (process.env.PATH ?? '').split(delimiter).filter(Boolean);
}

function programIn(folder: string, name: string): string | undefined {
  return SUFFIXES.map((suffix) => join(folder, name + suffix)).find(isFile);
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

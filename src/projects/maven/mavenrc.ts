// The variables that Maven's launcher gets from `.mavenrc`. That is a script, so only its plain assignments are read.
import { join } from 'node:path';
import { fileAddress } from '../../archive/address';
import { fileText } from '../../archive/fileText';
import { isFile } from '../../archive/onDisk';
import { toProblem } from '../../archive/problem';
import { type Machine, variable } from '../machine';
import { type ProjectFiles, readSmallFile } from '../projectFiles';
import { type Gap, gapIn } from '../resolution';

interface Variables {
  readonly valueOf: (name: string) => string;
  readonly assign: (name: string, value: string, isExported: boolean) => void;
}

/** The launcher reads these itself, so they need not be exported. */
const LAUNCHER_VARIABLES = /^(?:MAVEN_OPTS|MAVEN_ARGS|JAVA_HOME)$/;
const ASSIGNMENT = /(\w+)(?:=((?:'[^']*'|"(?:\\.|[^"\\])*"|\\.|[^\s'"\\;&|()<>])*))?(?:\s+|$|(?=;))/gy;
const PIECE = /'([^']*)'|"((?:\\.|[^"\\])*)"|((?:\\.|[^'"\\])+)/g;
const BLOCK_START = /\bthen\b|(?:^|;)\s*(?:do|case)\b|^[^)}]*[{(]$|\(\)\s*\{$/g;
const BLOCK_END = /(?:^|;)\s*(?:fi|elif|esac|done)\b|^[})]$/g;
/** What shapes a class path, as opposed to the heap's size or a proxy. */
const OF_CONSEQUENCE = /maven\.repo\.local|MAVEN_ARGS=.*(?<![\w-])(?:-P|-g?s\b|--settings|--activate-profiles)/;

export function afterMavenrc(machine: Machine, files: ProjectFiles, gaps: Gap[]): Machine {
  const { home, root, platform } = machine;
  if (variable(machine, 'MAVEN_SKIP_RC')) return machine;
  const scripts =
    platform === 'win32'
      ? ['mavenrc_pre.bat', 'mavenrc_pre.cmd', 'mavenrc.cmd'].map((name) => join(home, name))
      : [join(root, 'usr/local/etc/mavenrc'), join(root, 'etc/mavenrc'), join(home, '.mavenrc')];
  const present = scripts.filter(isFile);
  if (present.length === 0) return machine;
  const env = { ...machine.env };
  const assigned = new Map([['HOME', variable(machine, 'HOME') ?? home]]);
  const variables: Variables = {
    valueOf: (name) => assigned.get(name) ?? variable(machine, name) ?? '',
    assign(name, value, isExported) {
      assigned.set(name, value);
      if (isExported || Object.hasOwn(env, name) || LAUNCHER_VARIABLES.test(name)) env[name] = value;
    },
  };

  for (const script of present) {
    files.watched.add(script);
    let depth = 0;
    for (const line of linesOf(script, gaps)) {
      if (depth <= 0 && (platform === 'win32' ? assignInBatch : assignInShell)(line, variables)) continue;
      if (OF_CONSEQUENCE.test(line))
        gaps.push(
          gapIn(
            script,
            'unsupported',
            "it chooses Maven's repository, settings or profiles by more than a plain assignment",
          ),
        );
      depth += (line.match(BLOCK_START)?.length ?? 0) - (line.match(BLOCK_END)?.length ?? 0);
    }
  }
  return { ...machine, env };
}

function linesOf(script: string, gaps: Gap[]): string[] {
  try {
    const lines = fileText(readSmallFile(script))
      .replace(/\\\r?\n/g, '')
      .split(/[\r\n]+/);
    return lines.map((line) => line.trim()).filter((line) => !/^(?:#|::|@?rem\b)/i.test(line));
  } catch (error) {
    gaps.push(toProblem(error, fileAddress(script)));
    return [];
  }
}

/** False if the line is anything else, or a value needs a command or a default. */
function assignInShell(line: string, { valueOf, assign }: Variables): boolean {
  const rest = line.replace(/^export\s+/, '');
  const isExported = rest !== line;
  const found = [...rest.matchAll(ASSIGNMENT)];
  const after = rest.slice(found.reduce((length, [text]) => length + text.length, 0));
  const isPlain = ([whole]: RegExpMatchArray): boolean =>
    (isExported || whole.includes('=')) && !/`|\$\(|\$\{(?!\w+(?::?-)?\})/.test(whole);
  if (!found.every(isPlain) || !/^(?:;\s*(?:export\s+\w+)?)?\s*(?:#.*)?$/.test(after)) return false;
  const expanded = (piece: string): string =>
    piece.replace(
      /\\(\W)|\$\{(\w+)(?::?-)?\}|\$(\w+)/g,
      (_, escaped?: string, braced?: string, bare?: string) => escaped ?? valueOf(braced ?? bare!),
    );
  for (const [, name, text = `$${name}`] of found) {
    const value = text
      .replace(/^~(?=\/|$)/, '${HOME}')
      .replace(PIECE, (_, single?: string, double?: string, bare?: string) => single ?? expanded(double ?? bare!));
    assign(name, value, isExported || after.includes(`export ${name}`));
  }
  return true;
}

function assignInBatch(line: string, { valueOf, assign }: Variables): boolean {
  const [, , name, text] = /^@?set\s+("?)(\w+)=(.*)\1$/i.exec(line) ?? [];
  if (name)
    assign(
      name.toUpperCase(),
      text.replace(/%(\w+)%/g, (_, other: string) => valueOf(other.toUpperCase())),
      true,
    );
  return Boolean(name);
}

// `jardive cat`: the content at an address, or a class by its name.
import { type Address, fileAddress } from '../../archive/address';
import { defineCommand } from '../../cli/command';
import type { Invocation } from '../../cli/invocation';
import { readContent } from '../../engine/readContent';
import { toggle, usageError } from '../../operation/option';
import { OPEN, type SharedValues, WALK } from '../../operation/sharedOptions';
import { type Scope, scopeOf } from '../../search/scope';
import { addressNamed } from './locate';
import { readClassOperation } from './operation';

const FORMS = { decompiled: 'source', bytecode: 'bytecode', unfolded: 'unfolded', bytes: 'bytes' } as const;
/** Unless a PATH or a flag says otherwise, `notes.txt` and `README` are missing files, and no reason to search a folder. */
const LIKE_A_CLASS = /^(?=.*\p{Ll})(?:.*[./])?\p{Lu}[\p{L}\p{N}_$]*(?:$|#|::)/u;

export const command = defineCommand({
  summary: 'Print an entry, or a class or one of its members as source',
  usage: [
    'cat [--unfold | --decompile | --bytecode] ADDRESS',
    'cat [--source | --outline | --decompile | --bytecode] CLASS[#MEMBER] [PATH...]',
  ],
  description: `Prints the bytes at ADDRESS, which may also be in Java's spelling: jar:file:/srv/app.jar!/a.txt
A CLASS is looked for under each PATH, then in the JDK. MEMBER is a name, <init>, or one overload: 'add(int, Object)'.
On a terminal, control characters are escaped.`,
  options: {
    unfold: toggle("join a manifest's continuation lines", { excludes: ['view', 'member', 'lines'] }),
    ...readClassOperation.options,
  },
  examples: [
    ["cat --unfold 'app.war#WEB-INF/lib/a.jar#META-INF/MANIFEST.MF'", 'a manifest, one attribute a line'],
    ["cat --project 'Splitter#fixedLength'", "one method, in the version that this folder's project uses"],
    ["cat --decompile 'a.jar#com/x/A.class'", 'a class as source'],
    ["cat 'app.ear#web.war' > web.war", 'a nested archive, as it is'],
  ],

  async run(invocation, options, paths) {
    const { engine, output, signal, used } = invocation;
    const { address: typed, member, lines, unfold, view = unfold ? 'unfolded' : 'bytes' } = options;
    const mayBeClass = !unfold && (paths.length > 0 || options.project || !(view in FORMS) || LIKE_A_CLASS.test(typed));
    const address = await (mayBeClass ? addressNamed(invocation, typed) : invocation.resolve(typed));
    if (address) {
      if (paths.length > 0) throw usageError(`expected one ADDRESS, but got ${paths.length + 1}`);
      const idle = [...used].find(([key]) => key in WALK && !(key in OPEN) && key !== 'repository');
      if (idle) throw usageError(`${idle[1]} says where to look for a CLASS, but ${typed} is an ADDRESS`);
      if (view !== 'source' && view !== 'outline' && !member && !lines) {
        await output.bytes(readContent(engine, address, FORMS[view], signal));
        return 'done';
      }
    }
    const scope = address ? scopeOf([]) : await classScope(invocation, paths, options);
    const wanted = options.view ?? 'source';
    for await (const line of invocation.results(readClassOperation, scope, { ...options, view: wanted })) {
      if (typeof line === 'string') output.line(output.shown(line));
      else if (line.isRealSource) {
        if (output.isInteractive) output.note(line.origin.slice('// '.length));
      } else {
        if (wanted === 'source') output.note('no real source was found, so this is decompiled');
        output.line(output.shown(line.origin));
      }
    }
    return 'done';
  },
});

/** Several PATHs are one class path, on which a class finds what it inherits. */
async function classScope(invocation: Invocation, paths: readonly string[], { project }: SharedValues): Promise<Scope> {
  const scope = await invocation.scope(paths);
  const { findJdk } = await import('../../projects/jdk');
  const jdk = project ? undefined : findJdk(invocation.engine.settings);
  // The search itself tells of whatever cannot be read.
  if (!project && scope.starts.length > 1) invocation.resolved = await invocation.classPaths(scope.starts, () => {});
  invocation.jdks = jdk ? [jdk] : invocation.resolved.flatMap((it) => it.jdk ?? []);
  const platform: Address[] = jdk?.classes.map(fileAddress) ?? [];
  return { ...scope, starts: [...scope.starts, ...platform] };
}

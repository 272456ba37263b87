// The configuration classes that Spring reads, given some: those that they import or hold, as far as their conditions
// on classes are met.
import { type Annotation, annotationsOf, visitValues } from '../java/classFile/annotations';
import type { ClassLoader } from './classLoader';
import type { LinkedClass } from './linkedClass';
import type { OpenFiles } from './openFiles';
import type { Outline } from './outline';

const IMPORT = 'org/springframework/context/annotation/Import';
const NEEDS_CLASS = /\/ConditionalOnClass$/;
const CONDITION = /\/(?:Conditional|Profile$)/;

interface Configuration {
  /** What it imports, its annotations, which may import more, and the annotated classes that it holds. */
  readonly next: readonly string[];
  readonly needs: readonly string[];
  readonly isConditional: boolean;
  readonly isAnnotated: boolean;
}

/** They last as long as the class's summary is kept. */
const known = new WeakMap<Outline, Configuration>();

/** Each by its name. It is conditional if a condition that only a running program can decide lies on the way. */
export async function configurationsFrom(
  names: readonly string[],
  loader: ClassLoader,
  files: OpenFiles,
): Promise<Map<string, Pick<Configuration, 'isConditional' | 'isAnnotated'>>> {
  const found = new Map<string, Pick<Configuration, 'isConditional' | 'isAnnotated'>>();
  if (!(await loader.load(IMPORT)))
    return new Map(names.map((name) => [name, { isConditional: false, isAnnotated: true }]));
  const pending = names.map((name) => ({ name, isConditional: false, isHeld: false }));
  for (const { name, isConditional: isAfterCondition, isHeld } of pending) {
    if (found.get(name)?.isConditional === false || (found.has(name) && isAfterCondition)) continue;
    const linked = await loader.load(name);
    const configuration = linked?.copy.code && (await configurationOf(linked, files));
    if (!configuration || (isHeld && !configuration.isAnnotated)) continue;
    let isMet = true;
    for (const needed of configuration.needs) isMet &&= (await loader.load(needed))?.isIncomplete === false;
    if (!isMet) continue;
    const isConditional = isAfterCondition || configuration.isConditional;
    found.set(name, { isConditional, isAnnotated: configuration.isAnnotated });
    for (const next of configuration.next)
      pending.push({ name: next, isConditional, isHeld: next.startsWith(`${name}$`) });
  }
  return found;
}

async function configurationOf({ copy, outline }: LinkedClass, files: OpenFiles): Promise<Configuration | undefined> {
  if (!known.has(outline)) {
    await files.attempt(copy.address!, [], async () => {
      const classFile = await files.classFileAt(copy.address!);
      const all = annotationsOf(classFile).flatMap(({ value }) => (value.kind === 'annotation' ? value : []));
      const typeOf = ({ descriptor }: Annotation): string => descriptor.slice(1, -1);
      const held = classFile.innerClasses.flatMap(({ name, outerName }) => (outerName === outline.name ? name : []));
      const isAnnotated = all.some((it) => typeOf(it).startsWith('org/springframework/'));
      known.set(outline, {
        next: [
          ...all.filter((it) => typeOf(it) === IMPORT).flatMap(classesIn),
          ...all.map(typeOf),
          ...(isAnnotated ? held : []),
        ],
        needs: all.filter((it) => NEEDS_CLASS.test(typeOf(it))).flatMap(classesIn),
        isConditional: all.some((it) => CONDITION.test(typeOf(it)) && !NEEDS_CLASS.test(typeOf(it))),
        isAnnotated,
      });
    });
  }
  return known.get(outline);
}

function classesIn(annotation: Annotation): string[] {
  const names: string[] = [];
  visitValues(annotation, (value) => {
    if (value.kind === 'class') names.push(value.descriptor.slice(1, -1));
    if (value.kind === 'string') names.push(value.value.replaceAll('.', '/'));
  });
  return names;
}

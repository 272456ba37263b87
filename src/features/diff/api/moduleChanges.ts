// What a change to a library's module does to the modules that require it (JLS 13.3). The class path is not concerned.
import { packageOf } from '../../../java/className';
import type { Difference } from './classChanges';
import type { Module } from './partsOfSide';

/** The modules that may use a class, or nothing if all may. */
function readersOf(className: string, module: Module | undefined): readonly string[] | undefined {
  if (!module?.exports) return undefined;
  const grant = module.exports.find(({ name }) => `${name}/` === packageOf(className));
  return grant?.to.length === 0 ? undefined : (grant?.to ?? []);
}

export function isExported(className: string, module: Module | undefined, reader?: string): boolean {
  return readersOf(className, module)?.includes(reader!) ?? true;
}

/** For a public class that both sides have. */
export function exportChanges(className: string, old?: Module, fresh?: Module): Difference[] {
  const [before, after] = [readersOf(className, old), readersOf(className, fresh)];
  const lost = after && (before?.filter((name) => !after.includes(name)) ?? true);
  if (lost === true || lost?.length) {
    const whom = lost !== true ? ` to ${lost.join(', ')}` : after.length > 0 ? ` but to ${after.join(', ')}` : '';
    const detail = `its package is no longer exported${whom}`;
    const breaks = (reader: Module): boolean =>
      isExported(className, old, reader.name) && !isExported(className, fresh, reader.name);
    return [{ change: 'changed', detail, error: 'IllegalAccessError', concerns: 'use', breaksModule: breaks }];
  }
  return before && !after && fresh?.exports
    ? [{ change: 'changed', detail: 'its package is now exported', concerns: 'use' }]
    : [];
}

/** To the module as a whole. Without a name of its own, it is named after its file. */
export function moduleChanges(old: Module, fresh: Module | undefined): Difference[] {
  const requires = (reader: Module, name: string): boolean => reader.requires?.some((it) => it.name === name) ?? false;
  const changed = (detail: string, error: string, breaksModule: (reader: Module) => boolean): Difference => ({
    change: 'changed',
    detail: `the module ${old.name} ${detail}`,
    error,
    concerns: 'requirement',
    breaksModule,
  });
  if (fresh?.name !== old.name) {
    const detail = fresh ? `is now named ${fresh.name}` : 'is now named after its file';
    return [changed(detail, 'FindException', (reader) => requires(reader, old.name))];
  }
  const passedOn = ({ requires = [] }: Module): string[] => requires.flatMap((it) => (it.isTransitive ? it.name : []));
  return passedOn(old)
    .filter((name) => !passedOn(fresh).includes(name))
    .map((name) =>
      changed(
        `no longer passes on ${name}`,
        'IllegalAccessError',
        (it) => requires(it, old.name) && !requires(it, name),
      ),
    );
}

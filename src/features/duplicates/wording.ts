// How the command line and the editor speak of a duplicate.
import { dottedName } from '../../java/className';
import type { Kind } from './provided';

export const PLURALS: Readonly<Record<Kind, string>> = { class: 'classes', resource: 'resources' };

/** Of a class or a package, or of a resource or its folder. */
export function displayName(kind: Kind, path: string): string {
  return kind === 'class' ? dottedName(path) : path;
}

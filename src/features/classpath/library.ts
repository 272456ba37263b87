// `classPath` in the library.
import type { ClassPathOptions } from '../../library/options';
import { runOperation } from '../../library/runOperation';
import type { Source } from '../../library/types';
import { classPathOperation } from './operation';
import type { ClassPathRecord } from './record';

export type ClassPathEntry = ClassPathRecord;

export type { ClassPathOptions };

/**
 * The class path of a Maven or Gradle project, a war, an ear, a jar or a folder of jars, in order, and one module after
 * another. What makes it incomplete is a problem.
 */
export function classPath(
  source: Source | readonly [],
  options: ClassPathOptions = {},
): AsyncGenerator<ClassPathEntry, void> {
  return runOperation(classPathOperation, source, options);
}

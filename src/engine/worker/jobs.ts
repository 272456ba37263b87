// The jobs that every feature and front end builds on: reading one address, and finding the files of a scope.
import type { Address } from '../../archive/address';
import type { Jdk } from '../../classes/classPath';
import type { DependencyRoot } from '../../projects/dependencyRoots';
import type { GradleRun } from '../../projects/gradle/answer';
import { findProjects, stampFiles } from '../../projects/findProjects';
import { type JdkChoice, findJdk } from '../../projects/jdk';
import type { Machine } from '../../projects/machine';
import type { Resolution, ResolveOptions } from '../../projects/resolution';
import type { Need } from '../../search/index/selection';
import { type ScanPage, type ScanRequest, scanDisk } from '../../search/scanDisk';
import { addressJobs } from './addressJobs';
import { documentJobs } from './documentJobs';
import { hexDumpJobs } from './hexDumpJobs';
import type { JobContext } from './jobContext';

export const engineJobs = {
  ...addressJobs,
  ...documentJobs,
  ...hexDumpJobs,
  async scanDisk(request: ScanRequest & { need?: Need }, context: JobContext): Promise<ScanPage> {
    const page = scanDisk(request, context);
    if (!request.need || context.settings.index === undefined) return page;
    return (await import('../../search/index/select')).withSelections(page, request.need, context);
  },
  async classPaths(request: { start: Address; options: ResolveOptions }, context: JobContext): Promise<Resolution> {
    const { resolveClassPaths } = await import('../../projects/resolveClassPaths');
    return resolveClassPaths(request.start, request.options, context);
  },
  async keepGradleAnswer(run: GradleRun): Promise<void> {
    (await import('../../projects/gradle/answer')).keepAnswer(run);
  },
  findProjects,
  stampFiles,
  findJdk: (choice: JdkChoice): Jdk | undefined => findJdk(choice),
  async dependencyRoots(machine: Partial<Machine> | undefined): Promise<DependencyRoot[]> {
    return (await import('../../projects/dependencyRoots')).dependencyRoots(machine);
  },
};

// The jobs that every feature and front end builds on: reading one address, and finding the files of a scope.
import { type DependencyRoot, type Machine, dependencyRoots } from '../../classpath/dependencyRoots';
import { scanDisk } from '../../search/scanDisk';
import { addressJobs } from './addressJobs';
import { documentJobs } from './documentJobs';

export const engineJobs = {
  ...addressJobs,
  ...documentJobs,
  scanDisk,
  dependencyRoots: (machine: Partial<Machine> | undefined): DependencyRoot[] => dependencyRoots(machine),
};

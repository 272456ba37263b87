// Loaded before each test file. Wine reports success for a symbolic link that it has not made, so a test that a link
// is not followed would pass for nothing.
import fs from 'node:fs';
import { NO_LINKS } from './faultsOfWine';

const { symlinkSync } = fs;

fs.symlinkSync = (target, path, type) => {
  try {
    symlinkSync(target, path, type);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOTSUP') throw error;
  }
  if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) throw new Error(NO_LINKS);
};

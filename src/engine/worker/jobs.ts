// Every job that a worker can run. A job takes cloneable parameters and a context, and returns or yields its results.
import { browseJobs } from './addressJobs';
import { classNameJobs } from '../../features/which/jobs';
import { documentJobs } from './documentJobs';
import { extractionJobs } from '../../features/extract/jobs';
import { javaJobs } from '../../features/classView/jobs';
import { reportJobs } from '../../features/libraries/jobs';
import { searchJobs } from '../../features/find/jobs';

export const jobs = {
  ...browseJobs,
  ...documentJobs,
  ...searchJobs,
  ...classNameJobs,
  ...extractionJobs,
  ...javaJobs,
  ...reportJobs,
};

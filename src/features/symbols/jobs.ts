// The worker's part of a search for symbols.
import { catalogJob } from '../../engine/worker/catalogJob';
import { symbolCatalog } from './symbolCatalog';

export const symbolsJobs = {
  symbols: catalogJob('symbols', symbolCatalog),
};

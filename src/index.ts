// The library. Everything here is promised for good; docs/library.md describes it.
/// <reference types="node" preserve="true" />
export { JardiveError } from './library/error';
export { extract } from './features/extract/library';
export { find, which } from './features/find/library';
export { open } from './features/read/library';
export type * from './library/types';

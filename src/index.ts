// The library's entry point. Everything here is promised for good; docs/library.md describes it.
/// <reference types="node" preserve="true" />

export * from './features/compare/library';
export * from './features/dependencies/library';
export * from './features/duplicates/library';
export * from './features/extract/library';
export * from './features/find/library';
export * from './features/hierarchy/library';
export * from './features/libraries/library';
export * from './features/linkage/library';
export * from './features/read/library';
export * from './features/symbols/library';
export * from './features/usages/library';
export * from './features/which/library';
export { JardiveError } from './library/error';
export type * from './library/types';

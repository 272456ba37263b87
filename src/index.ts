// The library's entry point. Everything here is promised for good; docs/library.md describes it.
/// <reference types="node" preserve="true" />

export * from './features/diff/library';
export * from './features/classpath/library';
export * from './features/duplicates/library';
export * from './features/extract/library';
export * from './features/find/library';
export * from './features/info/library';
export * from './features/subtypes/library';
export * from './features/libraries/library';
export * from './features/check/library';
export * from './features/cat/library';
export * from './features/symbols/library';
export * from './features/refs/library';
export * from './features/which/library';
export { JardiveError } from './library/error';
export type { ContentOptions, Limits, OpenOptions, ProjectOptions, WalkOptions } from './library/options';
export type * from './library/types';

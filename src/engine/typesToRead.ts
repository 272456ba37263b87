// Tells a sweep for subtypes which of the indexed classes it has to read.
import type { Engine } from './engine';
import { INDEX_THREAD } from './scanTargets';
import type { TypesQuestion } from './worker/indexedTypes';

/**
 * The index knows the hierarchy only among its own files. So a sweep may find a subtype in another file that an indexed
 * class extends in turn, and then has to be run again. That is rare: libraries seldom extend a project's classes.
 */
export class TypesToRead {
  /** For the sweep. Absent if nothing is indexed. */
  need?: { readonly types: readonly string[] };
  private isFirst = true;

  constructor(
    private readonly engine: Engine,
    private readonly question: TypesQuestion,
    private readonly signal?: AbortSignal,
  ) {}

  /** To be asked before each sweep, with the internal names that the last one found. False when no more is needed. */
  async widen(found: Iterable<string>): Promise<boolean> {
    const { engine, question, signal, isFirst } = this;
    this.isFirst = false;
    const known = new Set(this.need?.types);
    const unknown = [...found].filter((name) => !known.has(name));
    if (engine.settings.index === undefined || !(isFirst || (this.need && unknown.length > 0))) return isFirst;
    const request = { ...question, more: [...known, ...unknown] };
    const placement = { isLight: true, urgent: true, thread: INDEX_THREAD };
    const types = await engine.work('indexedTypes', request, signal, placement).result();
    this.need = types && { types };
    return isFirst || !types || types.length > known.size;
  }
}

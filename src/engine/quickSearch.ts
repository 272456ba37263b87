// A search that answers on every keystroke. Each file's catalog lives in one thread, and stays warm there.
import type { Address } from '../archive/address';
import { type Problem, ProblemError } from '../archive/problem';
import type { NameQuery } from '../search/nameMatcher';
import type { Ranked } from '../search/quick/catalog';
import type { QuickQuery } from '../search/quick/rankRows';
import type { Target } from '../search/scanDisk';
import { type Scope, walkScopeOf } from '../search/scope';
import type { Engine } from './engine';
import type { Placement } from './pool';
import type { JobTaking, Output } from './protocol';
import { isProblem, scanTargets } from './scanTargets';
import type { Progress } from './sweep';
import type { CatalogReply, CatalogRequest } from './worker/catalogJob';

export type CatalogJob = JobTaking<CatalogRequest>;
type RowIn<Reply> = Reply extends Ranked<infer Row> ? Row : never;
export type RowOf<Name extends CatalogJob> = RowIn<Output<Name>> & { readonly address: Address };

export interface QuickAnswer<Row> {
  /** Best first; of equal ones, the first on disk. */
  readonly rows: readonly Row[];
  /** How many match in all. */
  readonly total: number;
  /** False while files are still being read: ask again when `prepare` reports progress. */
  readonly isComplete: boolean;
}

export type FileProgress = Pick<Progress, 'files' | 'filesDone'>;

/** The files whose catalogs one thread keeps, in their order on disk. */
interface Lane {
  readonly targets: Target[];
  readonly positions: number[];
  /** How many of the targets have their catalog built, and those as JSON. */
  ready: number;
  json?: string;
}

/** Small, because a keystroke waits for the task that its thread is on. */
const FILES_PER_TASK = 16;
/** Beyond this limit, ranking twice costs less than taking that many rows from every thread and dropping most. */
const MAX_SPARE_ROWS = 1000;

/** Sees the files as they are when `prepare` runs: make a new one for each use of a quick pick. */
export class QuickSearch<Name extends CatalogJob> {
  readonly problems: Problem[] = [];
  private readonly lanes: readonly Lane[];
  private isComplete = false;

  constructor(
    private readonly engine: Engine,
    private readonly job: Name,
    private readonly scope: Scope,
    /** Leaves out the loose files that match none of these. */
    private readonly names?: readonly NameQuery[],
  ) {
    this.lanes = Array.from({ length: engine.threads }, () => ({ targets: [], positions: [], ready: 0 }));
  }

  /** Finds the files and builds the catalogs that are not warm. Call it once. */
  async prepare(signal?: AbortSignal, onProgress?: (progress: Progress) => void): Promise<void> {
    const progress = { files: 0, filesDone: 0, bytes: 0, bytesDone: 0, isTotalKnown: true };
    const pages = scanTargets(this.engine, this.scope, signal, { names: this.names, isThorough: true });
    for await (const { found } of pages) {
      for (const target of found) {
        if (isProblem(target)) {
          this.problems.push(target);
          continue;
        }
        const lane = this.lanes[hash(target.address.file) % this.lanes.length];
        lane.targets.push(target);
        lane.positions.push(progress.files++);
        progress.bytes += target.size;
      }
    }
    await Promise.all(
      this.lanes.map(async (lane, thread) => {
        while (lane.ready < lane.targets.length) {
          for (const { size } of await this.buildNext(lane, thread, signal)) {
            progress.filesDone++;
            progress.bytesDone += size;
          }
          onProgress?.({ ...progress });
        }
      }),
    );
    this.isComplete = true;
  }

  /** Answers from the catalogs that are built so far. A bad regex or glob throws an `invalid` problem. */
  async ask(query: QuickQuery, limit: number, signal?: AbortSignal): Promise<QuickAnswer<RowOf<Name>>> {
    const { isComplete } = this;
    const targets = this.lanes.map((lane) => (lane.json ??= JSON.stringify(lane.targets.slice(0, lane.ready))));
    const askAll = (limits: readonly number[], withoutRows = false): Promise<CatalogReply<RowOf<Name>>[][]> =>
      Promise.all(
        targets.map((json, thread) =>
          this.request(json, { query, limit: limits[thread], withoutRows }, signal, { thread, urgent: true }),
        ),
      );
    const limits = this.lanes.map(() => limit);
    const isLarge = limit > MAX_SPARE_ROWS && limit < Infinity && this.lanes.length > 1;
    const replies = await askAll(isLarge ? this.quotasOf(await askAll(limits, true), limit) : limits);
    const ranked: Ranked<RowOf<Name>>[] = [];
    let total = 0;
    replies.forEach((ofLane, lane) => {
      for (const reply of ofLane) {
        if (reply.type === 'total') total += reply.total;
        if (reply.type !== 'row') continue;
        ranked.push({ score: reply.score, position: this.lanes[lane].positions[reply.position], row: reply.row });
      }
    });
    ranked.sort((a, b) => a.score - b.score || a.position - b.position);
    return { rows: ranked.slice(0, limit).map(({ row }) => row), total, isComplete };
  }

  /** How many of the best `limit` rows each lane has. At least one, since a ranking must keep something. */
  private quotasOf(replies: readonly CatalogReply<RowOf<Name>>[][], limit: number): number[] {
    const standings = replies.map((ofLane) => ofLane.find((reply) => reply.type === 'standings')!);
    const quotas = standings.map(() => 0);
    const scoreOf = (lane: number): number => standings[lane].scores[quotas[lane]] ?? Infinity;
    const positionOf = (lane: number): number => this.lanes[lane].positions[standings[lane].positions[quotas[lane]]];
    for (let taken = 0; taken < limit; taken++) {
      let best = 0;
      for (let lane = 1; lane < quotas.length; lane++) {
        if ((scoreOf(lane) - scoreOf(best) || positionOf(lane) - positionOf(best)) < 0) best = lane;
      }
      if (scoreOf(best) === Infinity) break;
      quotas[best]++;
    }
    return quotas.map((quota) => Math.max(quota, 1));
  }

  private async buildNext(lane: Lane, thread: number, signal?: AbortSignal): Promise<Target[]> {
    const targets = lane.targets.slice(lane.ready, lane.ready + FILES_PER_TASK);
    try {
      const replies = await this.request(JSON.stringify(targets), undefined, signal, { thread });
      for (const reply of replies) if (reply.type === 'problem') this.problems.push(reply.problem);
      lane.ready += targets.length;
      lane.json = undefined;
    } catch (error) {
      if (!(error instanceof ProblemError) || error.kind === 'invalid') throw error;
      // Their worker died. They are reported and left out, or every keystroke would try them again.
      for (const { address } of targets) this.problems.push({ address, kind: error.kind, message: error.message });
      lane.targets.splice(lane.ready, targets.length);
      lane.positions.splice(lane.ready, targets.length);
    }
    return targets;
  }

  private request(
    targets: string,
    ranking: CatalogRequest['ranking'],
    signal: AbortSignal | undefined,
    placement: Placement,
  ): Promise<CatalogReply<RowOf<Name>>[]> {
    const request: CatalogRequest = { targets, scope: walkScopeOf(this.scope), ranking };
    const job = this.engine.work<CatalogJob>(this.job, request, signal, placement);
    return job.all() as Promise<CatalogReply<RowOf<Name>>[]>;
  }
}

function hash(text: string): number {
  let value = 0;
  for (let at = 0; at < text.length; at++) value = Math.imul(value ^ text.charCodeAt(at), 0x01000193);
  return value >>> 8;
}

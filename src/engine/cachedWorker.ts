// The entry point of a command's threads: the worker's script, from its code cache.
import { join } from 'node:path';
import { parentPort, workerData } from 'node:worker_threads';
import { loadBundle } from './loadBundle';
import type { WorkerOptions, WorkerScript } from './protocol';

(loadBundle(join(__dirname, 'worker.js')).exports as WorkerScript).serve(parentPort!, workerData as WorkerOptions);

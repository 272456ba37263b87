import assert from 'node:assert/strict';
import { test } from 'node:test';
import { QUIET_MILLISECONDS, SettledRun } from '../../../src/features/check/editor/settledRun';

function watching({ mock }) {
  mock.timers.enable({ apis: ['setTimeout'] });
  const state = { stamp: 'a', said: [], signals: [] };
  const runs = new SettledRun({
    read: async () => (state.stamp ? { stamp: state.stamp } : assert.fail('unreadable')),
    onStale: () => state.said.at(-1) === 'stale' || state.said.push('stale'),
    run: async ({ stamp }, signal) => void (state.said.push(stamp), state.signals.push(signal)),
    onFailure: ({ message }) => state.said.push(message),
  });
  const wait = async (milliseconds = 5 * QUIET_MILLISECONDS) => {
    for (let left = milliseconds; left > 0; left -= 100) {
      mock.timers.tick(100);
      await new Promise(setImmediate);
    }
  };
  const change = (stamp) => {
    state.stamp = stamp;
    runs.poke();
  };
  return { ...state, runs, wait, change };
}

test('a build that writes for a while outdates the result at once, and gives one run at its end', async (context) => {
  const { said, signals, wait, change } = watching(context);
  await wait();
  for (let file = 0; file < 20; file++) {
    change(`b${file}`);
    await wait(QUIET_MILLISECONDS / 2);
    assert.deepEqual([said, signals[0].aborted], [['stale', 'a', 'stale'], true]);
  }
  await wait();
  change('b19');
  await wait();
  assert.deepEqual(said, ['stale', 'a', 'stale', 'b19']);
});

test('a failure is told, the next look starts afresh, and nothing runs after the end', async (context) => {
  const { said, runs, wait, change } = watching(context);
  for (const stamp of ['a', undefined, 'a']) {
    change(stamp);
    await wait();
  }
  change('c');
  runs.dispose();
  await wait();
  assert.deepEqual(said, ['stale', 'a', 'unreadable', 'stale', 'a']);
});

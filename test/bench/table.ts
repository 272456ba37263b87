// The benchmark's table, printed as Markdown a row at a time.

let disagreements = 0;

export function heading() {
  console.log('| work | Jardive | compared with | ratio | target | met |\n| --- | --- | --- | --- | --- | --- |');
}

export function time(seconds) {
  return seconds < 1 ? `${Number((seconds * 1000).toPrecision(3))} ms` : `${seconds.toFixed(2)} s`;
}

export function row(work, ours, other, ratio, target, isMet) {
  console.log(
    `| ${work} | ${ours} | ${other} | ${ratio} | ${target} | ${isMet === undefined ? '' : isMet ? 'yes' : '**no**'} |`,
  );
}

/**
 * `peer` has no time if it is not installed. One that finds less is no measure, unless `ours.readsMore` says that
 * it read the same bytes and only sees less in them; one that finds more is our fault.
 */
export function faster(work, ours, peer, target) {
  if (peer.seconds === undefined)
    return row(work, time(ours.seconds), `${peer.label}: missing`, '', target ? `${target}×` : '');
  const ratio = peer.seconds / ours.seconds;
  const only = (a, b) => [...(a.entries ?? [])].filter((entry) => b.entries && !b.entries.has(entry));
  const extra = only(ours, peer);
  // A peer that does not enter a nested archive names that, where Jardive names the entry in it.
  const missed = only(peer, ours).filter((entry) => !extra.some((inner) => inner.startsWith(`${entry}#`)));
  if (missed.length > 0) {
    disagreements++;
    console.error(`${peer.label} found ${missed.length} that Jardive did not, such as ${missed[0]}`);
  }
  const same =
    missed.length + extra.length === 0
      ? `the same ${ours.entries?.size}`
      : `${peer.entries.size} of ${ours.entries.size}`;
  const other = `${peer.label}: ${time(peer.seconds)}${ours.entries ? `, finds ${same}` : ''}`;
  const isMeasure = extra.length === 0 || (ours.readsMore ?? false);
  row(
    work,
    time(ours.seconds),
    other,
    !isMeasure ? '' : ratio < 1 ? `${(1 / ratio).toFixed(1)}× as long` : `${ratio.toFixed(1)}× faster`,
    isMeasure && target ? `${target}×` : '',
    isMeasure && target ? ratio >= target : undefined,
  );
}

export function within(work, ours, base, target) {
  const ratio = ours.seconds / base.seconds;
  row(
    work,
    time(ours.seconds),
    `${base.label}: ${time(base.seconds)}`,
    `${ratio.toFixed(2)}× as long`,
    `≤ ${target}×`,
    ratio <= target,
  );
}

export function under(work, value, unit, target) {
  row(work, `${Math.round(value)} ${unit}`, '', '', `< ${target} ${unit}`, value < target);
}

export function hasDisagreed() {
  return disagreements > 0;
}

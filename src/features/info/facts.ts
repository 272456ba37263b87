// An archive's facts in words, for the command line, for agents and for the page. Each comes with its entry.
import { type Address, childAddress, escapeControls, nameOf } from '../../archive/address';
import type { Verification } from '../../java/signature/verifyJar';
import { counted, formatCount, formatSize } from '../../search/records/counts';
import { type Library, formatCoordinates, notesOn } from '../libraries/libraries';
import type { Declarations } from './declarations';
import type { Info, LibrariesWithin } from './info';
import type { Sizes } from './sizes';

export interface Fact {
  readonly label: string;
  readonly values: readonly Value[];
}

export interface Value {
  readonly text: string;
  readonly remark?: string;
  readonly address?: Address;
  readonly tone?: 'good' | 'warning' | 'bad';
  /** It belongs to the last value that does not, as a provider does to its service. */
  readonly isBelow?: boolean;
}

const STATES = {
  none: { text: 'unsigned' },
  intact: { text: 'intact', tone: 'good' },
  partial: { text: 'partly signed', tone: 'warning' },
  broken: { text: 'broken', tone: 'bad' },
} as const;

export function identityFacts({ own, inner, problems }: LibrariesWithin): Fact[] {
  const coordinates = own && formatCoordinates(own);
  const licenses = (own?.licenses ?? []).map(({ name, evidence, source }) => ({
    text: name,
    remark: evidence,
    address: source,
  }));
  const newest = inner.reduce((one, other) => (Number(other.java ?? 0) > Number(one?.java ?? 0) ? other : one), own);
  const releases: Value[] = own?.java ? [{ text: `Java ${own.java}`, address: own.newestClass }] : [];
  if (newest && newest !== own) {
    releases.push({
      text: `Java ${newest.java}`,
      remark: `for ${nameOf(newest.address)}`,
      address: newest.address,
    });
  }
  if (!own) return releases.length > 0 ? [{ label: 'Needs', values: releases }] : [];
  const orElse = (values: Value[], text: string): Value[] =>
    values.length > 0 ? values : [{ text: '', remark: text }];
  const identity = coordinates ? [{ text: coordinates, remark: notesOn(own).join('; '), address: own.source }] : [];
  const isUnread = problems.some(({ address }) => address.steps.length <= own.address.steps.length + 1);
  return [
    { label: 'Coordinates', values: orElse(identity, 'unknown') },
    { label: 'Licence', values: orElse(licenses, isUnread ? 'unknown' : 'none found') },
    { label: 'Needs', values: releases },
  ].filter(hasValues);
}

export function declaredFacts({ mainClass, startClass, module, services, nativeLibraries }: Declarations): Fact[] {
  const linked = ({ name, address }: { name: string; address: Address }): Value => ({ text: name, address });
  return [
    {
      label: 'Module',
      values: module ? [{ ...linked(module), remark: module.isAutomatic ? 'automatic' : undefined }] : [],
    },
    { label: 'Main class', values: mainClass ? [linked(mainClass)] : [] },
    { label: 'Start class', values: startClass ? [linked(startClass)] : [] },
    {
      label: 'Services',
      values: services.flatMap((it) => [linked(it), ...it.providers.map((one) => ({ ...linked(one), isBelow: true }))]),
    },
    { label: 'Native libraries', values: nativeLibraries.map(linked) },
  ].filter(hasValues);
}

export function signatureFacts({ state, signers, entries, notes }: Verification): Fact[] {
  const affected = (['changed', 'missing', 'unsigned'] as const)
    .map((kind) => ({
      label: kind[0].toUpperCase() + kind.slice(1),
      values: entries.filter((entry) => entry.state === kind).map(({ name, address }) => ({ text: name, address })),
    }))
    .filter(hasValues);
  const counts = affected.map(({ label, values }) => `${formatCount(values.length)} ${label.toLowerCase()}`);
  const verdict: Value = {
    ...(state ? STATES[state] : { text: 'not checked', tone: 'warning' }),
    remark: state === 'intact' ? undefined : counts.join(', '),
  };
  const day = (time: number): string | undefined => new Date(time).toJSON()?.slice(0, 10);
  const caveat = state === 'intact' ? 'intact does not mean trusted' : 'a signer may not be who it says';
  const remarks = [
    ...notes.map((note) => `${note[0].toUpperCase()}${note.slice(1)}.`),
    ...(signers.length > 0 ? [`No certificate chain was checked, so ${caveat}.`] : []),
  ];
  return [
    { label: 'Signature', values: [verdict, ...remarks.map((remark) => ({ text: '', remark }))] },
    ...affected,
    {
      label: 'Signed by',
      values: signers.flatMap(({ subject, issuer, algorithm, fingerprint, stamped, block }) => [
        { text: subject, address: block },
        ...[
          issuer === subject ? 'Self-issued' : `Issuer, as stated: ${issuer}`,
          algorithm + (stamped === undefined ? '' : `, stamped ${day(stamped)}`),
          `Certificate's SHA-256: ${fingerprint}`,
        ].map((remark) => ({ text: '', remark, isBelow: true })),
      ]),
    },
  ].filter(hasValues);
}

export function libraryValue(library: Library): Value {
  const { address, source, licenses, isShaded, otherVersions } = library;
  const remarks = [
    ...licenses.map(({ name }) => name),
    ...notesOn(library)
      .filter((note) => note !== library.evidence)
      .map((note) => (note === 'shaded' ? `shaded into ${nameOf(address)}` : note)),
  ];
  return {
    text: formatCoordinates(library) ?? nameOf(address),
    remark: remarks.join('; '),
    address: isShaded ? (source ?? address) : address,
    tone: otherVersions.length > 0 ? 'warning' : undefined,
  };
}

export function describeSizes({ archiveSize, size, files }: Sizes): string {
  return `${formatSize(archiveSize)}, ${counted(files, 'file')}, ${formatSize(size)} unpacked`;
}

/** As `12%`, and never a false 0% or 100%. */
export function formatShare(part: number, whole: number): string {
  const percent = (100 * part) / (whole || 1);
  return part > 0 && percent < 1 ? '<1%' : `${Math.floor(percent)}%`;
}

const LARGEST = 10;

/** All of it as plain lines, in two columns. `paint` is given text without controls. */
export function infoLines(
  { address, libraries, declarations, signature, sizes }: Info,
  paint: (text: string, tone: Value['tone'] | 'remark') => string = (text) => text,
): string[] {
  const largest = sizes.parts.slice(0, LARGEST).map(({ name, step, packedSize }) => ({
    text: `${formatSize(packedSize).padStart('1,000 bytes'.length)} ${formatShare(packedSize, sizes.packedSize).padStart(4)}  ${name}`,
    address: childAddress(address, step),
  }));
  const facts: Fact[] = [
    ...identityFacts(libraries),
    ...declaredFacts(declarations),
    ...signatureFacts(signature),
    { label: 'Size', values: [{ text: describeSizes(sizes) }] },
    { label: 'Largest', values: largest },
    { label: 'Libraries', values: libraries.inner.map(libraryValue) },
  ].filter(hasValues);
  const width = Math.max(...facts.map(({ label }) => label.length)) + 2;
  return facts.flatMap(({ label, values }) =>
    values.map(({ text, remark, tone, isBelow }, at) => {
      const aside = remark && paint(escapeControls(text ? ` (${remark})` : remark), 'remark');
      return (
        (at === 0 ? label : '').padEnd(width + (isBelow ? 2 : 0)) + paint(escapeControls(text), tone) + (aside ?? '')
      );
    }),
  );
}

function hasValues({ values }: Fact): boolean {
  return values.length > 0;
}

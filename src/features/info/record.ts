// What an archive is, as plain data: the line of `--json`, and the value of the library.
import { childAddress, formatAddress } from '../../archive/address';
import { type LibraryRecord, libraryRecord } from '../libraries/record';
import type { Info } from './info';

export interface InfoRecord extends LibraryRecord {
  readonly mainClass: string | null;
  /** The application that Spring Boot's launcher, the main class, starts. */
  readonly startClass: string | null;
  readonly module: string | null;
  /** Only the manifest names the module. */
  readonly automaticModule: boolean;
  /** Providers by service. */
  readonly services: Readonly<Record<string, readonly string[]>>;
  /** The paths of its own entries, not of those in its libraries. */
  readonly nativeLibraries: readonly string[];
  /** `intact` does not mean trusted. It is `null` if a problem kept it from being checked. */
  readonly signature: 'none' | 'intact' | 'partial' | 'broken' | null;
  /** The subjects of their certificates, such as `CN=Acme, C=GB`. Anyone can make a certificate with any subject. */
  readonly signers: readonly string[];
  readonly signatureDetails: SignatureRecord;
  /** Those inside it at any depth, also the shaded ones. */
  readonly libraries: readonly LibraryRecord[];
  readonly sizes: SizesRecord;
}

export interface SignatureRecord {
  /** No chain of certificates is checked. */
  readonly chainChecked: false;
  /** One for each of `signers`, in the same order. */
  readonly certificates: readonly CertificateRecord[];
  /** The names of the entries that differ from what was signed, are gone, and were not signed. */
  readonly changed: readonly string[];
  readonly missing: readonly string[];
  readonly unsigned: readonly string[];
  readonly notes: readonly string[];
}

export interface CertificateRecord {
  readonly subject: string;
  readonly issuer: string;
  /** Its SHA-256, as `keytool` prints it. */
  readonly fingerprint: string;
  readonly algorithm: string;
  /** In ISO 8601, like `timestamp`. */
  readonly expires: string | null;
  readonly timestamp: string | null;
  /** Of the signature block. */
  readonly address: string;
}

export interface SizesRecord {
  /** Of the archive itself. */
  readonly archiveSize: number;
  /** Of its files together, unpacked and packed. */
  readonly size: number;
  readonly packedSize: number;
  readonly files: number;
  /** The largest first, as packed. Each file is in exactly one. */
  readonly parts: readonly PartRecord[];
}

export interface PartRecord {
  readonly kind: 'library' | 'package' | 'folder' | 'class' | 'file';
  readonly name: string;
  readonly address: string;
  readonly size: number;
  readonly packedSize: number;
  readonly files: number;
}

/** @internal */
export function infoRecord({ address, declarations, signature, libraries, sizes }: Info): InfoRecord {
  const { mainClass, startClass, module, services, nativeLibraries } = declarations;
  const namesOf = (all: readonly { readonly name: string }[]): string[] => all.map(({ name }) => name);
  const entries = (state: string): string[] => namesOf(signature.entries.filter((entry) => entry.state === state));
  const date = (time = NaN): string | null => new Date(time).toJSON();
  const unknown = {
    address,
    evidence: 'none',
    isGuess: false,
    isShaded: false,
    licenses: [],
    otherVersions: [],
  } as const;
  return {
    ...libraryRecord(libraries.own ?? unknown),
    mainClass: mainClass?.name ?? null,
    startClass: startClass?.name ?? null,
    module: module?.name ?? null,
    automaticModule: module?.isAutomatic ?? false,
    services: Object.fromEntries(services.map(({ name, providers }) => [name, namesOf(providers)])),
    nativeLibraries: namesOf(nativeLibraries),
    signature: signature.state ?? null,
    signers: signature.signers.map(({ subject }) => subject),
    signatureDetails: {
      chainChecked: false,
      certificates: signature.signers.map(({ expires, stamped, block, ...rest }) => ({
        ...rest,
        expires: date(expires),
        timestamp: date(stamped),
        address: formatAddress(block),
      })),
      changed: entries('changed'),
      missing: entries('missing'),
      unsigned: entries('unsigned'),
      notes: signature.notes,
    },
    libraries: libraries.inner.map(libraryRecord),
    sizes: {
      ...sizes,
      parts: sizes.parts.map(({ step, ...part }) => ({ ...part, address: formatAddress(childAddress(address, step)) })),
    },
  };
}

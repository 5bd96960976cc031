import type { JSX } from 'preact';
import type { KeyView } from '../../core/api/keychain.ts';
import { type KeyFormat, type PointForm, takesDer } from '../../core/keychain/format-names.ts';
import { t } from '../text/t.ts';
import { Checkbox, Select } from '../ui/choices.tsx';
import { Folded } from '../ui/page.tsx';

export interface Choices {
  half: 'public' | 'private';
  format: KeyFormat;
  der: boolean;
  point: PointForm;
}

const FORMAT_NAMES = { pkcs8: 'PKCS#8', sec1: 'SEC1', spki: 'SPKI', openssh: 'OpenSSH', jwk: 'JWK' };
const POINT_LABELS = { uncompressed: 'keysUncompressed', compressed: 'keysCompressed', hybrid: 'keysHybrid' } as const;

export function firstChoices(
  { formats }: KeyView,
  half: Choices['half'] = formats.public[0] ? 'public' : 'private',
): Choices {
  return { half, format: formats[half][0] ?? 'native', der: false, point: 'uncompressed' };
}

export const isBinary = ({ format, der }: Choices): boolean => der || format === 'raw';

export function fileName({ name, kind }: KeyView, { half, format, der }: Choices): string {
  const stem = name.replace(/[^\p{L}\p{N}]+/gu, '-').replace(/^-|-$/g, '') || 'key';
  const pem = der ? '.der' : '.pem';
  const native = { OpenPGP: '.asc', minisign: '.pub' }[kind] ?? '.txt';
  const openssh = half === 'public' ? '.pub' : '.key';
  return `${stem}-${half}${{ pkcs8: pem, sec1: pem, spki: pem, openssh, jwk: '.jwk', raw: '.bin', native }[format]}`;
}

interface Props {
  view: KeyView;
  choices: Choices;
  onChange: (choices: Choices) => void;
}

export function ExportChoices({ view, choices, onChange }: Props): JSX.Element {
  const { half, format } = choices;
  const halves = [
    { value: 'public', label: t('keysPublic') },
    { value: 'private', label: t('keysPrivate') },
  ] as const;
  const labelOf = (one: KeyFormat): string =>
    one === 'native' ? view.kind : one === 'raw' ? t('keysRawBytes') : FORMAT_NAMES[one];
  const takesPoint = view.hasPointForms && (takesDer(format) || (format === 'raw' && half === 'public'));
  const points = Object.entries(POINT_LABELS).map(([value, label]) => ({ value: value as PointForm, label: t(label) }));

  return (
    <>
      <Select
        label={t('keysExportWhat')}
        value={half}
        options={halves.filter(({ value }) => view.formats[value].length > 0)}
        onChange={(next) => onChange(firstChoices(view, next))}
      />
      <Select
        label={t('keysFormat')}
        value={format}
        options={view.formats[half].map((value) => ({ value, label: labelOf(value) }))}
        onChange={(next) => onChange({ ...firstChoices(view, half), format: next })}
      />
      {(takesDer(format) || takesPoint) && (
        <Folded title={t('advanced')}>
          <div class="stack tight">
            {takesDer(format) && (
              <Checkbox label={t('keysDer')} checked={choices.der} onChange={(der) => onChange({ ...choices, der })} />
            )}
            {takesPoint && (
              <Select
                label={t('keysPoint')}
                value={choices.point}
                options={points}
                onChange={(point) => onChange({ ...choices, point })}
              />
            )}
          </div>
        </Folded>
      )}
    </>
  );
}

import type { JSX } from 'preact';
import { CURVE_FACTS, CURVES, type Curve, isWeakCurve } from '../../core/keychain/curve-names.ts';
import { t } from '../text/t.ts';
import { Select } from '../ui/choices.tsx';

export function CurveChoice({ value, onChange }: { value: Curve; onChange: (curve: Curve) => void }): JSX.Element {
  const options = CURVES.map((curve) => {
    const { label } = CURVE_FACTS[curve];
    return { value: curve, label: isWeakCurve(curve) ? t('keysWeakCurve', label) : label };
  });
  return <Select label={t('keysCurve')} value={value} options={options} onChange={onChange} />;
}

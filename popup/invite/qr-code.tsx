import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { encode } from 'uqr';
import { t } from '../text/t.ts';

export function QrCode({ text }: { text: string }): JSX.Element {
  const { size, path } = useMemo(() => {
    // Codes ignore letter case, and capitals fit a QR mode with far fewer squares.
    const { size, data } = encode(text.toUpperCase(), { ecc: 'L', border: 4 });
    const squares = data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : '')));
    return { size, path: squares.join('') };
  }, [text]);
  return (
    <svg class="qr" viewBox={`0 0 ${size} ${size}`} role="img" aria-label={t('qrLabel')} shape-rendering="crispEdges">
      <path d={path} />
    </svg>
  );
}

import { useEffect, useMemo } from 'preact/hooks';
import type { IdentityValues } from '../../core/api/identity.ts';
import { type Live, live } from '../state/live.ts';
import { ask, onChange } from '../worker/connection.ts';

export function useDevices(): Live<IdentityValues['devices']> {
  const devices = useMemo(() => live(() => ask('devices', {})), []);
  useEffect(() => {
    void devices.refresh();
    return onChange(({ group }) => group === null && void devices.refresh());
  }, []);
  return devices;
}

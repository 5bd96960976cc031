import { options, type VNode } from 'preact';

/**
 * To restore a tab, a browser writes what its fields hold into the profile, unencrypted, unless they ask it not to.
 * A draft, a key or the recovery phrase would outlive the lock there, so every field of the app asks.
 */
export function keepFieldsOffDisk(): void {
  const next = options.vnode;
  options.vnode = (vnode: VNode): void => {
    if (vnode.type === 'input' || vnode.type === 'textarea' || vnode.type === 'select') {
      Object.assign(vnode.props, { autocomplete: 'off' });
    }
    next?.(vnode);
  };
}

import { TARGETS, type Target } from '../../scripts/manifest.js';

/** `COTERIE_THOROUGH=1` adds slow tests that repeat, in Firefox or at a larger size, what quicker ones show. */
export const THOROUGH: boolean = process.env.COTERIE_THOROUGH === '1';

export const REPEATED_IN: readonly Target[] = THOROUGH ? TARGETS : ['chromium'];

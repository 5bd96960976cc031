/** All that is heavy. The screens load it with `import()`, so that none of it runs when the popup opens. */
export { checkBackup } from '../../core/backup/check.ts';
export { fetchBackup, newTally, sendBackup } from '../../core/backup/transfer.ts';
export { encrypt, unlock } from './age-file.ts';

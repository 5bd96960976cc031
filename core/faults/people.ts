export const PEOPLE_FAULTS = ['picture-unreadable', 'picture-too-large'] as const;

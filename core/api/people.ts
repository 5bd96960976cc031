import * as v from 'valibot';
import { name } from './fields.ts';

export const PEOPLE_REQUESTS = {
  setName: v.object({ name }),
} as const;

export type PeopleValues = Record<never, never>;

export const PEOPLE_REPEATABLE = ['setName'] as const;

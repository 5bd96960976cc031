import * as v from 'valibot';
import { MAX_ABOUT_LENGTH, MAX_PICTURE_BYTES } from '../limits.ts';
import { id, name, text } from './fields.ts';

export const PEOPLE_REQUESTS = {
  setName: v.object({ name }),
  setAbout: v.object({ about: v.pipe(v.string(), v.trim(), v.maxLength(MAX_ABOUT_LENGTH)) }),
  setPicture: v.object({ picture: v.nullable(v.pipe(text(2 * MAX_PICTURE_BYTES), v.base64())) }),
  ownCard: v.object({}),
  /** What the person with this written address shows in that group. */
  card: v.object({ group: id, address: text(100) }),
} as const;

export interface CardView {
  about: string;
  /** A WebP in base64, whose kind and size have been checked. */
  picture: string | null;
}

export interface PeopleValues {
  ownCard: CardView;
  card: CardView;
}

export const PEOPLE_REPEATABLE = ['setName', 'setAbout', 'setPicture', 'ownCard', 'card'] as const;

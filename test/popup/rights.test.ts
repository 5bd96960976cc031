import { expect, test } from 'vitest';
import type { GroupView, MemberView, Role, Standing } from '../../core/api/views.ts';
import { actsOn } from '../../popup/group/rights.ts';

function offered(mine: Role, theirs: Role, standing: Standing = { state: 'member' }) {
  return actsOn({ role: mine, standing } as GroupView, { id: 'them', role: theirs, me: false } as MemberView);
}

test('only the owner changes roles and hands over', () => {
  expect(offered('owner', 'member')).toEqual(['promote', 'handOver', 'remove']);
  expect(offered('owner', 'admin')).toEqual(['demote', 'handOver', 'remove']);
  expect(offered('admin', 'member')).toEqual(['remove']);
});

test('nothing is offered against an equal or higher rank, or in a closed group', () => {
  expect(offered('admin', 'admin')).toEqual([]);
  expect(offered('admin', 'owner')).toEqual([]);
  expect(offered('member', 'member')).toEqual([]);
  expect(offered('owner', 'member', { state: 'closed' })).toEqual([]);
});

test('while an update is needed, only those who caused it can be removed', () => {
  expect(offered('owner', 'member', { state: 'update-needed', causedBy: ['them'] })).toEqual(['remove']);
  expect(offered('owner', 'member', { state: 'update-needed', causedBy: ['another'] })).toEqual([]);
  expect(offered('member', 'member', { state: 'update-needed', causedBy: ['them'] })).toEqual([]);
});
